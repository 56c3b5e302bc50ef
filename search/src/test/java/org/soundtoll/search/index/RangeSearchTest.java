package org.soundtoll.search.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.soundtoll.search.index.SyntheticWindows.noisy;
import static org.soundtoll.search.index.SyntheticWindows.read;
import static org.soundtoll.search.index.SyntheticWindows.windows;

import java.lang.foreign.Arena;
import java.util.BitSet;
import java.util.SplittableRandom;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.soundtoll.fingerprint.Hifp;

class RangeSearchTest {
  private static BitSet plainlyWithin(Windows windows, long[] query, double rate) {
    BitSet near = new BitSet();
    for (int window = 0; window < windows.count(); window++) {
      near.set(window, windows.distance(window, query) <= rate * Hifp.WINDOW_BITS);
    }
    return near;
  }

  @Example
  void oneIndexServesEveryThresholdWithoutAScan() {
    SplittableRandom random = new SplittableRandom(1);
    try (Arena arena = Arena.ofShared()) {
      Windows windows = windows(50_000, 0, random, arena);
      for (int i = 1; i <= 700; i++) {
        windows.write(70 * i, noisy(windows, 0, 0.35 * i / 700, random));
      }
      WindowIndex index = WindowIndex.build(windows, arena);
      for (double rate : new double[] {0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3}) {
        RangePlan plan = RangePlan.choose(index, rate);
        assertThat(plan).as("a plan for %s", rate).isNotNull();
        BitSet truth = plainlyWithin(windows, read(windows, 0), rate);
        BitSet found = new RangeSearch(index, rate, plan).within(read(windows, 0));
        assertThat(found.stream()).allMatch(truth::get);
        assertThat(found.cardinality())
            .isGreaterThanOrEqualTo((int) Math.ceil(0.99 * truth.cardinality()));
      }
    }
  }

  /** Whatever the ranges, they hold exactly the keys that the plan says. */
  @Property(tries = 30, seed = "1")
  void aPlanFindsJustTheWindowsWhoseKeysAreInItsRanges(
      @ForAll long seed,
      @ForAll @IntRange(max = 10) int freeBits,
      @ForAll @IntRange(max = 3) int radius) {
    SplittableRandom random = new SplittableRandom(seed);
    try (Arena arena = Arena.ofShared()) {
      Windows windows = windows(1500, 0.2, random, arena);
      WindowIndex index = WindowIndex.build(windows, arena);
      int keyBits = index.table().keyBits();
      long[] query = random.longs(Windows.WORDS).toArray();
      int own = Frames.bucket(Frames.head(query, 0), Frames.tail(query, 0), keyBits);
      BitSet expected = new BitSet();
      for (int window = 0; window < windows.count(); window++) {
        long[] words = read(windows, window);
        int bucket = Frames.bucket(Frames.head(words, 0), Frames.tail(words, 0), keyBits);
        expected.set(window, Integer.bitCount((bucket ^ own) >>> freeBits) <= radius);
      }
      RangePlan plan = new RangePlan(freeBits, radius, 1, Frames.CHECK_BITS, Hifp.FRAME_BITS);
      assertThat(new RangeSearch(index, 1, plan).within(query)).isEqualTo(expected);
    }
  }

  @Example
  void aThresholdThatNoPlanReachesIsScanned() {
    SplittableRandom random = new SplittableRandom(1);
    try (Arena arena = Arena.ofShared()) {
      Windows windows = windows(300, 0, random, arena);
      long[] query = noisy(windows, 7, 0.45, random);
      assertThat(new RangeSearch(WindowIndex.build(windows, arena), 0.495).within(query))
          .isEqualTo(plainlyWithin(windows, query, 0.495));
    }
  }
}
