package org.soundtoll.daemon.capture;

import java.io.IOException;
import org.soundtoll.protocol.PacketInput;

/** One kernel buffer of packets, read by one thread. */
interface PacketSource extends AutoCloseable {
  /** The kernel keeps packets back for at most about this long, to hand them over in bulk. */
  int BATCH_MILLIS = 50;

  /** What {@link #read} returns when nothing came. */
  long NOTHING = Long.MIN_VALUE;

  /**
   * Hands on some packets, after a short wait if there are none.
   *
   * @return the capture time of the last, in nanoseconds since 1970, or {@link #NOTHING}
   * @throws IOException if the interface went down or away; what it had delivered can still be read
   */
  long read(PacketInput input) throws IOException;

  /** Packets that found the buffer full since the last call. */
  long takeDrops();

  @Override
  void close();
}
