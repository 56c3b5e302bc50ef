package org.soundtoll.protocol.loop;

import java.nio.ByteBuffer;
import org.soundtoll.protocol.packet.Segment;

/** The way from an input to the event loops. */
interface Route {
  /** The segment to decode the next packet into. */
  Segment blank();

  /** Takes the segment from {@link #blank}, decoded from a packet in the given buffer. */
  void send(Segment segment, ByteBuffer packetBuffer);

  void tick(long nowMillis);

  /** Ends every flow and joined object, as at the end of a capture. */
  void drain();

  /** Memory to read a file into. */
  ByteBuffer nextBlock();

  /** Passes on whatever waits for a batch to fill. */
  default void flush() {}

  /** Returns when all that was sent is done. */
  default void close() {}
}
