package org.soundtoll.protocol.packet;

import java.nio.ByteBuffer;
import org.soundtoll.protocol.core.Hashes;

/** A decoded TCP segment. One is filled again for each packet, so keep no reference to it. */
public final class Segment {
  public static final int FIN = 0x01;
  public static final int SYN = 0x02;
  public static final int RST = 0x04;
  public static final int ACK = 0x10;

  /** IPv4 addresses are held as IPv4-mapped IPv6 addresses: this, plus the address. */
  public static final long IPV4_MAPPED = 0xffffL << 32;

  public long sourceHigh;
  public long sourceLow;
  public long destinationHigh;
  public long destinationLow;
  public int sourcePort;
  public int destinationPort;

  /** A hash of the VLANs and tunnels around the packet, the same in both directions. */
  public long scope;

  /** The MPLS label or GTP tunnel id, which differs between the directions; otherwise 0. */
  public int label;

  /** The addresses are not the outermost ones, so kernel fanout did not go by them. */
  public boolean tunnelled;

  public int sequence;
  public int acknowledgement;
  public int flags;

  /** Holds the payload between {@link #from} and {@link #to}. */
  public ByteBuffer buffer = ByteBuffer.allocate(0);

  public int from;
  public int to;

  /** Payload after {@link #to} that the snap length cut off. */
  public int missing;

  public int wireBytes;
  public long epochNanos;

  public boolean has(int flag) {
    return (flags & flag) != 0;
  }

  /** The length of the payload on the wire. */
  public int length() {
    return to - from + missing;
  }

  /** The sequence number of the first byte of payload, which with Fast Open follows a SYN. */
  public int payloadSequence() {
    return has(SYN) ? sequence + 1 : sequence;
  }

  /** A hash of the two addresses, the same in both directions. */
  public long hostPair() {
    return Hashes.mix(sourceHigh, sourceLow) + Hashes.mix(destinationHigh, destinationLow);
  }

  /** Which of so many loops owns the flow. All flows between two hosts share one. */
  public int loop(int loops) {
    return (int) ((hostPair() >>> 32) * loops >>> 32);
  }
}
