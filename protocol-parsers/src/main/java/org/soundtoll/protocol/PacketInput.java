package org.soundtoll.protocol;

import java.nio.ByteBuffer;

/** Where one thread hands packets to a {@link WireEngine}. Calls must not overlap. */
public interface PacketInput {
  /** The link type of Ethernet. */
  int ETHERNET = 1;

  /**
   * Takes one packet. The buffer is lent for the call, and its position, limit and byte order are
   * ignored. Pass the same buffer object each time (a whole ring, from {@code
   * MemorySegment.asByteBuffer()}), and nothing is allocated.
   *
   * @param linkType a LINKTYPE_ number of the pcap format
   * @param epochNanos capture time
   * @param captured bytes of the packet in the buffer
   * @param original its length on the wire
   */
  void packet(
      int linkType, long epochNanos, ByteBuffer buffer, int offset, int captured, int original);

  /** Lets time pass without a packet. Call it a few times a second while a live link is quiet. */
  void tick(long epochNanos);
}
