package org.soundtoll.protocol.packet;

/** What comes next in a packet. */
enum Layer {
  ETHERNET(14, false),
  VLAN(4, true),
  MPLS(5, true),
  PPPOE(6, true),
  PPP(4, false),
  /** IPv4 or IPv6, as its first four bits say. */
  IP(1, false),
  IPV4(20, false),
  IPV6(40, false),
  IPV6_OPTIONS(8, false),
  IPV6_ROUTING(8, false),
  IPV6_FRAGMENT(8, true),
  AUTHENTICATION(8, false),
  IP_IN_IP(0, true),
  GRE(4, true),
  UDP(8, true),
  TCP(14, false),
  ENCRYPTED(0, false),
  OTHER(0, false),
  UNKNOWN_LINK(0, false),
  MALFORMED(0, false);

  /** This much of the header is there when its decoder is called. */
  final int minBytes;

  /** Counts towards the depth limit. */
  final boolean encapsulates;

  Layer(int minBytes, boolean encapsulates) {
    this.minBytes = minBytes;
    this.encapsulates = encapsulates;
  }

  static Layer ofEtherType(int type) {
    return switch (type) {
      case 0x0800 -> IPV4;
      case 0x86dd -> IPV6;
      case 0x8100, 0x88a8, 0x9100, 0x9200 -> VLAN;
      case 0x8847, 0x8848 -> MPLS;
      case 0x8864 -> PPPOE;
      case 0x880b -> PPP;
      case 0x6558 -> ETHERNET;
      case 0x88e5 -> ENCRYPTED; // MACsec
      default -> OTHER;
    };
  }

  static Layer ofIpProtocol(int protocol) {
    return switch (protocol) {
      case 6 -> TCP;
      case 17 -> UDP;
      case 4, 41 -> IP_IN_IP;
      case 47 -> GRE;
      case 0, 60, 135 -> IPV6_OPTIONS;
      case 43 -> IPV6_ROUTING;
      case 44 -> IPV6_FRAGMENT;
      case 50 -> ENCRYPTED; // ESP
      case 51 -> AUTHENTICATION;
      case 137 -> MPLS;
      default -> OTHER;
    };
  }
}
