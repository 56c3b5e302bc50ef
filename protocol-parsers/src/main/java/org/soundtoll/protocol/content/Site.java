package org.soundtoll.protocol.content;

import java.util.function.Consumer;
import org.soundtoll.protocol.Transfer;
import org.soundtoll.protocol.TransferEnd;
import org.soundtoll.protocol.core.Account;

/** Where an object comes from: one direction of a flow, or an object joined from several. */
public interface Site extends Account {
  /** A sink that still wants an object after this many bytes has a lasting interest in it. */
  int CARRYING_BYTES = 32 << 10;

  /** A clock in capture time that never goes back. */
  long nowMillis();

  /** A transfer that starts now. */
  Transfer describe();

  /** The present place in the stream, for {@link #settle}. */
  long mark();

  /** Says that a sink has shown lasting interest, so that floods do not evict this. */
  void carrying();

  /** Works out how an object that began at the mark and stops here ended, maybe later. */
  void settle(long mark, long size, boolean whole, Consumer<TransferEnd> then);

  /** Whether its bytes are made of HLS segments, which a listener that wants those has had. */
  default boolean listsSegments() {
    return false;
  }
}
