package org.soundtoll.protocol.packet;

import org.soundtoll.protocol.core.Hashes;

/** The headers below IP. Each method steps over one and says what follows. */
final class Links {
  private Links() {}

  static Layer first(int linkType, Cursor packet) {
    return switch (linkType) {
      case 1 -> Layer.ETHERNET;
      case 0, 108 -> {
        // Loopback. The address family's number and byte order depend on the capturing system.
        packet.skip(4);
        yield Layer.IP;
      }
      case 9, 50 -> Layer.PPP;
      case 51 -> Layer.PPPOE;
      case 12, 14, 101, 228, 229 -> Layer.IP;
      case 113 -> typed(packet, 14, 16); // Linux cooked
      case 276 -> typed(packet, 0, 20); // Linux cooked, version 2
      default -> Layer.UNKNOWN_LINK;
    };
  }

  static Layer ethernet(Cursor packet) {
    return typed(packet, 12, 14);
  }

  static Layer vlan(Cursor packet, Segment segment, boolean separateVlans) {
    int id = packet.u16(0) & 0x0fff;
    // VLAN 0 carries only a priority.
    if (separateVlans && id != 0) {
      segment.scope = Hashes.mix(segment.scope, id);
    }
    return typed(packet, 2, 4);
  }

  static Layer mpls(Cursor packet, Segment segment) {
    int entry = packet.i32(0);
    packet.skip(4);
    if ((entry & 0x100) == 0) {
      return Layer.MPLS;
    }
    segment.label = entry >>> 12;
    segment.tunnelled = true;
    // Nothing names the payload. A pseudowire carries Ethernet, with or without a control word.
    int version = packet.u8(0) >> 4;
    if (version == 4 || version == 6) {
      return Layer.IP;
    }
    boolean bareEthernet = packet.has(14) && Layer.ofEtherType(packet.u16(12)) != Layer.OTHER;
    boolean controlWord = packet.has(18) && Layer.ofEtherType(packet.u16(16)) != Layer.OTHER;
    if (version == 0 && (controlWord || !bareEthernet)) {
      packet.skip(4);
    }
    return Layer.ETHERNET;
  }

  static Layer pppoe(Cursor packet, Segment segment) {
    segment.scope = Hashes.mix(segment.scope, 0x8864_0000L | packet.u16(2));
    segment.tunnelled = true;
    packet.skip(6);
    return Layer.PPP;
  }

  static Layer ppp(Cursor packet) {
    if (packet.u16(0) == 0xff03) {
      packet.skip(2);
    }
    // An odd first byte is a protocol field compressed to one byte.
    boolean compressed = (packet.u8(0) & 1) != 0;
    int protocol = compressed ? packet.u8(0) : packet.u16(0);
    packet.skip(compressed ? 1 : 2);
    return switch (protocol) {
      case 0x21 -> Layer.IPV4;
      case 0x57 -> Layer.IPV6;
      case 0x281 -> Layer.MPLS;
      default -> Layer.OTHER;
    };
  }

  static Layer byVersion(Cursor packet) {
    return switch (packet.u8(0) >> 4) {
      case 4 -> Layer.IPV4;
      case 6 -> Layer.IPV6;
      default -> Layer.OTHER;
    };
  }

  private static Layer typed(Cursor packet, int typeOffset, int headerBytes) {
    if (!packet.has(headerBytes)) {
      return Layer.MALFORMED;
    }
    Layer next = Layer.ofEtherType(packet.u16(typeOffset));
    packet.skip(headerBytes);
    return next;
  }
}
