package org.soundtoll.search.index;

import java.lang.foreign.Arena;
import java.util.SplittableRandom;
import org.soundtoll.fingerprint.Hifp;

/** Windows of random bits, and noisy copies of them. */
public final class SyntheticWindows {
  private SyntheticWindows() {}

  /** This share of the words is all zeros. */
  public static Windows windows(int count, double zeros, SplittableRandom random, Arena arena) {
    Windows windows = Windows.allocate(count, arena);
    for (int window = 0; window < count; window++) {
      long[] words = random.longs(64).map(bits -> random.nextDouble() < zeros ? 0 : bits).toArray();
      windows.write(window, words);
    }
    return windows;
  }

  public static long[] read(Windows windows, int window) {
    long[] words = new long[Windows.WORDS];
    windows.read(window, words);
    return words;
  }

  public static long[] noisy(Windows windows, int window, double rate, SplittableRandom random) {
    long[] words = read(windows, window);
    for (int bit = 0; bit < Hifp.WINDOW_BITS; bit++) {
      words[bit / 64] ^= random.nextDouble() < rate ? 1L << bit : 0;
    }
    return words;
  }

  /** Window {@code i} is a noisy copy of centre {@code i % clusters}. */
  public static Windows clustered(
      int count, int clusters, double rate, SplittableRandom random, Arena arena) {
    Windows centres = windows(clusters, 0, random, arena);
    Windows windows = Windows.allocate(count, arena);
    for (int window = 0; window < count; window++) {
      windows.write(window, noisy(centres, window % clusters, rate, random));
    }
    return windows;
  }
}
