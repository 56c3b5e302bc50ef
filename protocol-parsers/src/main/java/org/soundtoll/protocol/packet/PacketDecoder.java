package org.soundtoll.protocol.packet;

import java.nio.ByteBuffer;
import java.util.function.Supplier;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.WireOptions;
import org.soundtoll.protocol.core.Counters;
import org.soundtoll.protocol.core.Hashes;

/**
 * Peels a packet, one header a step, down to its innermost TCP segment. Checksums are not read,
 * since offload leaves them wrong.
 */
public final class PacketDecoder {
  private final Cursor packet = new Cursor();
  private final Counters counters;
  private final Fragments fragments;
  private final Supplier<WireOptions> options;
  private final boolean separateVlans;
  private ByteBuffer lent = ByteBuffer.allocate(0);
  private ByteBuffer bigEndian = lent;

  /** One of so many decoders that share the fragment budget. */
  public PacketDecoder(Supplier<WireOptions> options, Counters counters, int shares) {
    this.counters = counters;
    this.fragments = new Fragments(() -> options.get().maxFragmentBytes() / shares, counters);
    this.options = options;
    this.separateVlans = options.get().separateVlans();
  }

  /** Returns true, with the segment filled, if the packet holds or completes a TCP segment. */
  public boolean decode(
      int linkType, ByteBuffer buffer, int offset, int captured, int original, Segment segment) {
    if (buffer != lent) {
      lent = buffer;
      bigEndian = buffer.duplicate().clear();
    }
    segment.wireBytes = Math.max(captured, original);
    segment.scope = 0;
    segment.label = 0;
    segment.tunnelled = false;
    counters.count(WireCounter.PACKETS);
    counters.add(WireCounter.BYTES, segment.wireBytes);
    packet.start(bigEndian, offset, captured, segment.wireBytes);
    Layer layer = Links.first(linkType, packet);
    int maxDepth = options.get().maxEncapsulationDepth();
    for (int depth = 0; depth <= maxDepth; depth += layer.encapsulates ? 1 : 0) {
      if (!packet.has(layer.minBytes)) {
        layer = Layer.MALFORMED;
      }
      switch (layer) {
        case TCP -> {
          return tcp(segment);
        }
        case ENCRYPTED -> {
          counters.add(WireCounter.ENCRYPTED_BYTES, segment.wireBytes);
          return false;
        }
        case MALFORMED -> {
          return drop(
              captured < original ? WireCounter.SHORT_SNAP_LENGTH : WireCounter.MALFORMED_PACKET);
        }
        case UNKNOWN_LINK -> {
          return drop(WireCounter.UNKNOWN_LINK_TYPE);
        }
        case OTHER -> {
          return false;
        }
        default -> layer = peel(layer, segment);
      }
    }
    return drop(WireCounter.MAX_ENCAPSULATION_DEPTH);
  }

  /** Forgets fragments that have waited too long. */
  public void tick(long nowMillis) {
    fragments.expire(nowMillis);
  }

  private Layer peel(Layer layer, Segment segment) {
    return switch (layer) {
      case ETHERNET -> Links.ethernet(packet);
      case VLAN -> Links.vlan(packet, segment, separateVlans);
      case MPLS -> Links.mpls(packet, segment);
      case PPPOE -> Links.pppoe(packet, segment);
      case PPP -> Links.ppp(packet);
      case IP -> Links.byVersion(packet);
      case IPV4 -> ipv4(segment);
      case IPV6 -> ipv6(segment);
      case IPV6_OPTIONS -> extension((packet.u8(1) + 1) * 8);
      case IPV6_ROUTING -> ipv6Routing(segment);
      case AUTHENTICATION -> extension((packet.u8(1) + 2) * 4);
      case IPV6_FRAGMENT -> ipv6Fragment(segment);
      case IP_IN_IP -> Tunnels.enter(segment, 0, Layer.IP);
      case GRE -> Tunnels.gre(packet, segment);
      case UDP -> Tunnels.udp(packet, segment);
      default -> Layer.OTHER;
    };
  }

  private Layer ipv4(Segment segment) {
    int headerBytes = (packet.u8(0) & 0x0f) * 4;
    int totalBytes = packet.u16(2);
    // Segmentation offload leaves the length 0 in packets captured on their sender.
    if (packet.u8(0) >> 4 != 4 || headerBytes < 20 || totalBytes != 0 && totalBytes < headerBytes) {
      return Layer.MALFORMED;
    }
    if (totalBytes != 0) {
      packet.limit(totalBytes);
    }
    segment.sourceHigh = 0;
    segment.sourceLow = Segment.IPV4_MAPPED | Integer.toUnsignedLong(packet.i32(12));
    segment.destinationHigh = 0;
    segment.destinationLow = Segment.IPV4_MAPPED | Integer.toUnsignedLong(packet.i32(16));
    int id = packet.u16(4);
    int fragment = packet.u16(6) & 0x3fff;
    int protocol = packet.u8(9);
    packet.skip(headerBytes);
    return fragment == 0
        ? Layer.ofIpProtocol(protocol)
        : fragment(segment, protocol, id, (fragment & 0x1fff) * 8, (fragment & 0x2000) != 0);
  }

  private Layer ipv6(Segment segment) {
    if (packet.u8(0) >> 4 != 6) {
      return Layer.MALFORMED;
    }
    if (packet.u16(4) != 0) {
      packet.limit(40 + packet.u16(4));
    }
    segment.sourceHigh = packet.i64(8);
    segment.sourceLow = packet.i64(16);
    segment.destinationHigh = packet.i64(24);
    segment.destinationLow = packet.i64(32);
    Layer next = Layer.ofIpProtocol(packet.u8(6));
    packet.skip(40);
    return next;
  }

  private Layer extension(int bytes) {
    Layer next = Layer.ofIpProtocol(packet.u8(0));
    packet.skip(bytes);
    return next;
  }

  /** While segments are left, the destination is only the next hop. */
  private Layer ipv6Routing(Segment segment) {
    int bytes = (packet.u8(1) + 1) * 8;
    int type = packet.u8(2);
    if (packet.u8(3) > 0 && bytes >= 24 && packet.has(bytes) && type <= 4 && type % 2 == 0) {
      // Segment routing lists the last address first. Types 0 and 2 list it last.
      int last = type == 4 ? 8 : bytes - 16;
      segment.destinationHigh = packet.i64(last);
      segment.destinationLow = packet.i64(last + 8);
    }
    return extension(bytes);
  }

  private Layer ipv6Fragment(Segment segment) {
    int protocol = packet.u8(0);
    int place = packet.u16(2);
    int id = packet.i32(4);
    packet.skip(8);
    return fragment(segment, protocol, id, place & 0xfff8, (place & 1) != 0);
  }

  private Layer fragment(Segment segment, int protocol, int id, int offset, boolean more) {
    Layer next = Layer.ofIpProtocol(protocol);
    if (next == Layer.OTHER || next == Layer.ENCRYPTED) {
      return next;
    }
    if (!packet.has(0) || packet.missing() > 0) {
      return Layer.MALFORMED;
    }
    Fragments.Key key =
        new Fragments.Key(
            Hashes.mix(Hashes.mix(segment.scope, segment.sourceHigh), segment.sourceLow),
            Hashes.mix(Hashes.mix(protocol, segment.destinationHigh), segment.destinationLow),
            id);
    byte[] whole = fragments.add(key, offset, packet.rest(), more);
    if (whole == null) {
      return Layer.OTHER;
    }
    packet.start(ByteBuffer.wrap(whole), 0, whole.length, whole.length);
    return next;
  }

  private boolean tcp(Segment segment) {
    int headerBytes = (packet.u8(12) >> 4) * 4;
    segment.sourcePort = packet.u16(0);
    segment.destinationPort = packet.u16(2);
    segment.sequence = packet.i32(4);
    segment.acknowledgement = packet.i32(8);
    segment.flags = packet.u8(13);
    packet.skip(headerBytes);
    if (headerBytes < 20 || !packet.payloadTo(segment)) {
      return drop(WireCounter.MALFORMED_PACKET);
    }
    if (segment.missing > 0) {
      counters.count(WireCounter.SHORT_SNAP_LENGTH);
    }
    return true;
  }

  private boolean drop(WireCounter reason) {
    counters.count(reason);
    return false;
  }
}
