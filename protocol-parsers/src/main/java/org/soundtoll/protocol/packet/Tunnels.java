package org.soundtoll.protocol.packet;

import org.soundtoll.protocol.core.Hashes;

/** The tunnels over IP. Each method steps over one's header and says what follows. */
final class Tunnels {
  private static final int GTP_U_PORT = 2152;
  private static final int L2TP_PORT = 1701;
  private static final int QUIC_PORT = 443;
  private static final int IPSEC_NAT_PORT = 4500;

  private Tunnels() {}

  /** Makes the tunnel, known by its two ends and its id, a part of the inner flow's key. */
  static Layer enter(Segment segment, long id, Layer next) {
    segment.scope = Hashes.mix(Hashes.mix(segment.scope, segment.hostPair()), id);
    segment.tunnelled = true;
    return next;
  }

  static Layer gre(Cursor packet, Segment segment) {
    int flags = packet.u16(0);
    int type = packet.u16(2);
    boolean keyed = (flags & 0x2000) != 0;
    boolean sequenced = (flags & 0x1000) != 0;
    boolean pptp = (flags & 7) == 1;
    packet.skip((flags & 0xc000) != 0 ? 8 : 4);
    if (!packet.has(keyed ? 4 : 0)) {
      return Layer.MALFORMED;
    }
    int key = keyed ? packet.i32(0) : 0;
    packet.skip((keyed ? 4 : 0) + (sequenced ? 4 : 0) + (pptp && (flags & 0x80) != 0 ? 4 : 0));
    if (pptp) {
      segment.label = key & 0xffff;
      return enter(segment, 0, Layer.ofEtherType(type));
    }
    return switch (type) {
      // ERSPAN I has no header of its own, and differs from II by having no sequence number.
      case 0x88be -> sequenced ? erspan(packet, segment, 8) : enter(segment, 0, Layer.ETHERNET);
      case 0x22eb -> erspan(packet, segment, 12);
      // The last byte of an NVGRE key varies from flow to flow and between the directions.
      case 0x6558 -> {
        segment.label = key;
        yield enter(segment, key >>> 8, Layer.ETHERNET);
      }
      default -> enter(segment, key, Layer.ofEtherType(type));
    };
  }

  static Layer udp(Cursor packet, Segment segment) {
    int source = packet.u16(0);
    int destination = packet.u16(2);
    packet.skip(8);
    if (!packet.has(8)) {
      return Layer.OTHER;
    }
    return switch (destination) {
      case 4789, 4790, 8472 -> vxlan(packet, segment);
      case 6081 -> geneve(packet, segment);
      case 4754 -> Layer.GRE;
      case 6635 -> enter(segment, 0, Layer.MPLS);
      case GTP_U_PORT, L2TP_PORT, QUIC_PORT, IPSEC_NAT_PORT -> either(destination, packet, segment);
      default -> either(source, packet, segment);
    };
  }

  /** Protocols whose replies come from the known port rather than go to it. */
  private static Layer either(int port, Cursor packet, Segment segment) {
    return switch (port) {
      case GTP_U_PORT -> gtp(packet, segment);
      case L2TP_PORT -> l2tp(packet, segment);
      case QUIC_PORT, IPSEC_NAT_PORT -> Layer.ENCRYPTED;
      default -> Layer.OTHER;
    };
  }

  private static Layer erspan(Cursor packet, Segment segment, int headerBytes) {
    if (!packet.has(headerBytes)) {
      return Layer.MALFORMED;
    }
    int session = packet.u16(2) & 0x03ff;
    int typeThree = headerBytes == 12 ? packet.u16(10) : 0;
    packet.skip(headerBytes + ((typeThree & 1) != 0 ? 8 : 0));
    return enter(segment, session, (typeThree >> 10 & 0x1f) == 2 ? Layer.IP : Layer.ETHERNET);
  }

  private static Layer vxlan(Cursor packet, Segment segment) {
    int flags = packet.u8(0);
    if ((flags & 0x08) == 0) {
      return Layer.OTHER;
    }
    boolean carriesIp = (flags & 0x04) != 0 && packet.u8(3) <= 2; // the GPE extension
    int network = packet.i32(4) >>> 8;
    packet.skip(8);
    return enter(segment, network, carriesIp ? Layer.IP : Layer.ETHERNET);
  }

  private static Layer geneve(Cursor packet, Segment segment) {
    if (packet.u8(0) >> 6 != 0) {
      return Layer.OTHER;
    }
    Layer next = Layer.ofEtherType(packet.u16(2));
    int network = packet.i32(4) >>> 8;
    packet.skip(8 + (packet.u8(0) & 0x3f) * 4);
    return enter(segment, network, next);
  }

  private static Layer gtp(Cursor packet, Segment segment) {
    int flags = packet.u8(0);
    if (flags >> 4 != 3 || packet.u8(1) != 0xff) {
      return Layer.OTHER;
    }
    segment.label = packet.i32(4);
    // The cursor stays on the last byte of each header, which names the next extension.
    packet.skip((flags & 7) != 0 ? 11 : 7);
    while ((flags & 4) != 0 && packet.has(2) && packet.u8(0) != 0) {
      if (packet.u8(1) == 0) {
        return Layer.MALFORMED;
      }
      packet.skip(packet.u8(1) * 4);
    }
    packet.skip(1);
    return enter(segment, 0, Layer.IP);
  }

  private static Layer l2tp(Cursor packet, Segment segment) {
    int flags = packet.u16(0);
    if ((flags & 0x800f) != 2) {
      return Layer.OTHER;
    }
    packet.skip((flags & 0x4000) != 0 ? 4 : 2);
    segment.label = packet.i32(0);
    packet.skip((flags & 0x0800) != 0 ? 8 : 4);
    if ((flags & 0x0200) != 0 && packet.has(2)) {
      packet.skip(2 + packet.u16(0));
    }
    return enter(segment, 0, Layer.PPP);
  }
}
