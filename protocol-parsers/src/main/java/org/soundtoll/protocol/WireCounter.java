package org.soundtoll.protocol;

import java.util.Locale;

/** Everything that the wire stage counts. The set is fixed, so metric labels are bounded. */
public enum WireCounter {
  PACKETS(Kind.TOTAL),
  /** As long as the packets were on the wire, whatever the snap length. */
  BYTES(Kind.TOTAL),
  FLOWS(Kind.TOTAL),
  /** TLS and SSH flows, also after STARTTLS or CONNECT. */
  ENCRYPTED_FLOWS(Kind.TOTAL),
  /** Packets of those flows, and of QUIC and IPsec, measured like {@link #BYTES}. */
  ENCRYPTED_BYTES(Kind.TOTAL),
  /** TCP flows that carry none of the supported protocols. */
  UNRECOGNISED_FLOWS(Kind.TOTAL),
  /** TCP payload that the mirror never showed, in what was being parsed. */
  GAP_BYTES(Kind.TOTAL),

  OPEN_FLOWS(Kind.GAUGE),
  PARSER_BYTES(Kind.GAUGE),
  REASSEMBLY_BYTES(Kind.GAUGE),
  FRAGMENT_BYTES(Kind.GAUGE),
  JOIN_BYTES(Kind.GAUGE),

  UNKNOWN_LINK_TYPE(Kind.ODDITY),
  MALFORMED_PACKET(Kind.ODDITY),
  SHORT_SNAP_LENGTH(Kind.ODDITY),
  FRAGMENT_TIMEOUT(Kind.ODDITY),
  CONFLICTING_OVERLAP(Kind.ODDITY),
  RETRANSMISSION(Kind.ODDITY),
  OUT_OF_WINDOW(Kind.ODDITY),
  MISSING_HANDSHAKE(Kind.ODDITY),
  ONE_DIRECTION(Kind.ODDITY),
  PORT_REUSE(Kind.ODDITY),
  GAP(Kind.ODDITY),
  MALFORMED_HTTP(Kind.ODDITY),
  MALFORMED_HTTP2(Kind.ODDITY),
  MALFORMED_MAIL(Kind.ODDITY),
  MALFORMED_BITTORRENT(Kind.ODDITY),
  MALFORMED_ARCHIVE(Kind.ODDITY),
  MALFORMED_COMPRESSION(Kind.ODDITY),
  /** A content coding, or an archive member's method or encryption, that cannot be read. */
  UNSUPPORTED_CODING(Kind.ODDITY),
  /** A joined object went on without bytes that never came. */
  ABANDONED_HOLE(Kind.ODDITY),
  /** A parser or sink threw. This is a bug, and cost one flow or object. */
  PARSER_FAILURE(Kind.ODDITY),

  MAX_FLOWS(Kind.LIMIT),
  MAX_PARSER_BYTES(Kind.LIMIT),
  MAX_REASSEMBLY_BYTES(Kind.LIMIT),
  MAX_FLOW_REASSEMBLY_BYTES(Kind.LIMIT),
  MAX_FRAGMENT_BYTES(Kind.LIMIT),
  MAX_ENCAPSULATION_DEPTH(Kind.LIMIT),
  MAX_HEADER_BYTES(Kind.LIMIT),
  MAX_PENDING_REQUESTS(Kind.LIMIT),
  MAX_MIME_DEPTH(Kind.LIMIT),
  MAX_ARCHIVE_DEPTH(Kind.LIMIT),
  MAX_PARTS(Kind.LIMIT),
  MAX_EXPANSION_RATIO(Kind.LIMIT),
  MAX_DECOMPRESSOR_BYTES(Kind.LIMIT),
  MAX_JOINED_OBJECTS(Kind.LIMIT),
  MAX_JOIN_BYTES(Kind.LIMIT),
  MAX_OBJECT_JOIN_BYTES(Kind.LIMIT),
  MAX_PENDING_RANGES(Kind.LIMIT),
  MAX_PENDING_REPORTS(Kind.LIMIT);

  /** How a counter is to be read. */
  public enum Kind {
    /** Ordinary traffic, only ever rising. */
    TOTAL,
    /** What is held now. */
    GAUGE,
    /** Damaged or strange traffic that was met. */
    ODDITY,
    /** Times that the {@link WireOptions} limit of the same name was reached. */
    LIMIT
  }

  private final Kind kind;

  WireCounter(Kind kind) {
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }

  /** The name in snake case, for a metric or its label. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
