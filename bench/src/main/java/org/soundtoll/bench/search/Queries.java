package org.soundtoll.bench.search;

import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;
import org.soundtoll.search.index.WindowSearch;
import org.soundtoll.search.index.Windows;

/**
 * Noisy copies of stored fingerprints, as the paper makes them: every bit flips independently.
 *
 * @param sources the record that each was made from, or -1 for one that should find nothing
 */
public record Queries(Windows windows, int[] sources) {
  /** At this rate a copy is unrelated to its source. */
  static final double MISS = 0.5;

  static Windows randomFingerprints(int count, long seed, Arena arena) {
    Windows windows = Windows.allocate(count, arena);
    SplittableRandom random = new SplittableRandom(seed);
    long[] words = new long[Windows.WORDS];
    for (int window = 0; window < count; window++) {
      Arrays.setAll(words, word -> random.nextLong());
      windows.write(window, words);
    }
    return windows;
  }

  static Queries of(
      Windows stored, IntSupplier demand, int count, double bitErrorRate, long seed, Arena arena) {
    SplittableRandom random = new SplittableRandom(seed);
    Queries queries = new Queries(Windows.allocate(count, arena), new int[count]);
    long[] words = new long[Windows.WORDS];
    for (int query = 0; query < count; query++) {
      int source = demand.getAsInt();
      stored.read(source, words);
      addNoise(words, bitErrorRate, random);
      queries.windows.write(query, words);
      queries.sources[query] = bitErrorRate == MISS ? WindowSearch.NONE : source;
    }
    return queries;
  }

  public static void addNoise(long[] words, double bitErrorRate, SplittableRandom random) {
    for (int bit = 0; bit < words.length * Long.SIZE; bit++) {
      words[bit >>> 6] ^= random.nextDouble() < bitErrorRate ? 1L << bit : 0;
    }
  }
}
