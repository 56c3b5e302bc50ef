package org.soundtoll.search.index;

import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.soundtoll.fingerprint.Hifp;

/**
 * What a table is to hold.
 *
 * @param frames the numbers of the frames that every window posts
 * @param sounding for a window, a flag for each word from the top bit down; a frame is posted only
 *     when both its words are flagged
 * @param duplicates further postings, of windows under keys that are not their own
 */
public record Postings(int[] frames, IntToLongFunction sounding, long[] duplicates) {
  public static final IntToLongFunction ALL_SOUND = window -> -1L;

  public static Postings ofEveryFrame(IntToLongFunction sounding) {
    return new Postings(frames(0), sounding, new long[0]);
  }

  /** The frames whose number is a multiple of two to this power. */
  public static int[] frames(int shift) {
    return IntStream.iterate(0, f -> f < Hifp.FRAMES_PER_WINDOW, f -> f + (1 << shift)).toArray();
  }

  /** A posting as one number: bucket (24 bits), tag (16) and window (24). */
  static long pack(int bucket, int frame, int check, int window) {
    return (long) bucket << 40 | (long) (frame << Frames.CHECK_BITS | check) << 24 | window;
  }

  /** From the top bit down, a flag for each word that starts sounding frames. */
  long soundingPairs(int window) {
    long flags = sounding.applyAsLong(window);
    return flags & flags << 1;
  }
}
