package org.soundtoll.protocol.flow;

import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.core.Hashes;
import org.soundtoll.protocol.packet.Segment;

/**
 * An entry of the flow table. It is all that a handshake or an encrypted flow costs, so it is kept
 * small. Direction 0 is that of the first packet seen, from end A to end B.
 */
final class Flow {
  /** What the loop does with a flow's packets. Each stage has its own queue for eviction. */
  enum Stage {
    /** No payload yet. */
    OPENING,
    /** Not reassembled, but each segment is tried as the start of a message. */
    UNRECOGNISED,
    ENCRYPTED,
    PARSED,
    /** Parsed, and a sink has shown lasting interest in it. Evicted last. */
    CARRYING,
    /** Kept for a moment, to absorb late duplicates. */
    CLOSED
  }

  final long highA;
  final long lowA;
  final long highB;
  final long lowB;
  final char portA;
  final char portB;
  final long scope;
  final int hash;
  final long startNanos;

  /** The number of its first packet, which orders flows alike for any number of loops. */
  final long ordinal;

  Stage stage = Stage.OPENING;
  @Nullable Connection connection;
  @Nullable Flow nextInBucket;
  @Nullable Flow older;
  @Nullable Flow newer;
  long lastSeenMillis;

  /** How many flows had entered its stage when it last became the newest there. */
  int entriesWhenNewest;

  private int label0;
  private int label1;
  private int first0;
  private int first1;
  private int latest0;
  private int latest1;
  private byte seenBits;
  private byte startedBits;
  private byte finishedBits;

  Flow(Segment segment, int hash, long ordinal) {
    this.highA = segment.sourceHigh;
    this.lowA = segment.sourceLow;
    this.highB = segment.destinationHigh;
    this.lowB = segment.destinationLow;
    this.portA = (char) segment.sourcePort;
    this.portB = (char) segment.destinationPort;
    this.scope = segment.scope;
    this.startNanos = segment.epochNanos;
    this.hash = hash;
    this.ordinal = ordinal;
  }

  /** The segment's direction in this flow, or -1 if it has other ends. */
  int direction(Segment s) {
    if (s.scope != scope) {
      return -1;
    }
    if (s.sourcePort == portA
        && s.destinationPort == portB
        && (s.sourceLow ^ lowA | s.destinationLow ^ lowB) == 0
        && (s.sourceHigh ^ highA | s.destinationHigh ^ highB) == 0) {
      return 0;
    }
    boolean back =
        s.sourcePort == portB
            && s.destinationPort == portA
            && (s.sourceLow ^ lowB | s.destinationLow ^ lowA) == 0
            && (s.sourceHigh ^ highB | s.destinationHigh ^ highA) == 0;
    return back ? 1 : -1;
  }

  /** A hash of the two addresses and the VLANs and tunnels around them. */
  long hostPair() {
    return Hashes.mix(scope, Hashes.mix(highA, lowA) + Hashes.mix(highB, lowB));
  }

  void note(int direction, Segment segment) {
    int end = segment.payloadSequence() + segment.length();
    boolean first = !seen(direction);
    if (direction == 0) {
      label0 = segment.label;
      latest0 = first || end - latest0 > 0 ? end : latest0;
    } else {
      label1 = segment.label;
      latest1 = first || end - latest1 > 0 ? end : latest1;
    }
    if (first && !started(direction)) {
      setFirst(direction, segment.payloadSequence());
    }
    seenBits |= (byte) (1 << direction);
  }

  /** The handshake told the sequence number of the direction's first byte. */
  void start(int direction, int sequence) {
    setFirst(direction, sequence);
    startedBits |= (byte) (1 << direction);
  }

  /** Notes a FIN, and returns whether both sides have sent one. */
  boolean finish(int direction) {
    finishedBits |= (byte) (1 << direction);
    return finishedBits == 3;
  }

  boolean seen(int direction) {
    return (seenBits >> direction & 1) != 0;
  }

  boolean started(int direction) {
    return (startedBits >> direction & 1) != 0;
  }

  int label(int direction) {
    return direction == 0 ? label0 : label1;
  }

  /** The sequence number of the first byte, or without a handshake of the first one seen. */
  int first(int direction) {
    return direction == 0 ? first0 : first1;
  }

  /** Whether the sequence number is within the slack of those that the direction has used. */
  boolean spans(int direction, int sequence, int slack) {
    int from = first(direction) - slack;
    int to = (direction == 0 ? latest0 : latest1) + slack;
    return seen(direction) && Integer.compareUnsigned(sequence - from, to - from) <= 0;
  }

  private void setFirst(int direction, int sequence) {
    if (direction == 0) {
      first0 = sequence;
    } else {
      first1 = sequence;
    }
  }
}
