package org.soundtoll.search.index;

import java.lang.foreign.Arena;

/**
 * Windows, and the table that finds them. Immutable.
 *
 * @param frameShift the table posts the frames whose number is a multiple of two to this power
 */
public record WindowIndex(Windows windows, PostingTable table, int frameShift) {
  /** Indexes every frame, with the key length that suits the number of windows. */
  public static WindowIndex build(Windows windows, Arena arena) {
    int keyBits = PostingTableBuilder.keyBitsFor(windows.count());
    return new WindowIndex(windows, PostingTableBuilder.build(windows, keyBits, arena), 0);
  }

  /** The index for a machine with little memory. */
  public static WindowIndex buildCompact(Windows windows, Arena arena) {
    int keyBits = PostingTableBuilder.keyBitsFor(windows.count());
    DuplicateRegistration compact = DuplicateRegistration.COMPACT;
    Postings posted = compact.postings(windows, Postings.ALL_SOUND, keyBits);
    return new WindowIndex(
        windows, PostingTableBuilder.build(windows, posted, keyBits, arena), compact.frameShift());
  }

  /** The number of a window's frames that are posted. */
  public int frames() {
    return Postings.frames(frameShift).length;
  }
}
