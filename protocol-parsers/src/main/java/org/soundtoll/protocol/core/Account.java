package org.soundtoll.protocol.core;

import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.WireOptions;

/** Whoever pays for a parser's memory and answers for its oddities: a flow or a joined object. */
public interface Account {
  Loop loop();

  /**
   * Notes memory taken, or given back when negative. It never refuses: the loop evicts once the
   * packet is done. What is still charged when the owner ends is given back then.
   */
  void charge(long bytes);

  default WireOptions options() {
    return loop().options();
  }

  default void count(WireCounter counter) {
    loop().counters().count(counter);
  }
}
