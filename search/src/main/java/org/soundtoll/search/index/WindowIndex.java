package org.soundtoll.search.index;

import java.lang.foreign.Arena;

/** Windows, and the table that finds them. Immutable. */
public record WindowIndex(Windows windows, PostingTable table) {
  /** Indexes every frame, with the key length that suits the number of windows. */
  public static WindowIndex build(Windows windows, Arena arena) {
    int keyBits = PostingTableBuilder.keyBitsFor(windows.count()) + Integer.getInteger("extra", 0);
    return new WindowIndex(windows, PostingTableBuilder.build(windows, keyBits, arena));
  }
}
