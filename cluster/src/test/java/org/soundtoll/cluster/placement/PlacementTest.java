package org.soundtoll.cluster.placement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.soundtoll.search.index.Windows;

class PlacementTest {
  private static final int NODES = 5;

  private final SplittableRandom random = new SplittableRandom(1);
  private final long[] centre = random.longs(Windows.WORDS).toArray();
  private final Arena arena = Arena.ofAuto();

  private long[] noisy(long[] window, double rate) {
    long[] copy = window.clone();
    for (int bit = 0; bit < copy.length * Long.SIZE; bit++) {
      copy[bit >>> 6] ^= random.nextDouble() < rate ? 1L << bit : 0;
    }
    return copy;
  }

  private List<long[]> skewed(int count) {
    return IntStream.range(0, count).mapToObj(_ -> noisy(centre, 0.25)).toList();
  }

  private static double fullest(Placement placement, List<long[]> windows) {
    return IntStream.range(0, NODES)
            .mapToLong(share -> windows.stream().filter(w -> placement.holds(share, 0, w)).count())
            .max()
            .orElseThrow()
        * NODES
        / (double) windows.size();
  }

  @Test
  void rangesLearntFromASampleBalanceOtherSkewedWindowsWhichEqualRangesDoNot() {
    List<long[]> sample = skewed(1000);
    List<long[]> others = skewed(2000);
    assertThat(fullest(BucketHash.learn(sample, NODES), others)).isLessThan(1.25);
    assertThat(fullest(BucketHash.withEqualRanges(sample, NODES), others)).isGreaterThan(1.5);
  }

  @Test
  void everyPlacementAnswersAsOneMachineAndTheBucketHashNeedsFewCalls() {
    List<long[]> stored = skewed(1000);
    Windows all = Windows.allocate(stored.size(), arena);
    IntStream.range(0, stored.size()).forEach(i -> all.write(i, stored.get(i)));
    Share oneMachine = new Share(all, new Placement.ByTrack(1), 0, arena);
    BucketHash hashed = BucketHash.learn(stored, NODES);
    for (Placement placement :
        List.of(hashed, new Placement.WholeTables(NODES), new Placement.ByTrack(NODES))) {
      List<Share> shares =
          IntStream.range(0, NODES).mapToObj(i -> new Share(all, placement, i, arena)).toList();
      int calls = 0;
      for (int source = 0; source < 200; source++) {
        long[] query = noisy(stored.get(source), 0.05);
        long[] hits =
            Arrays.stream(placement.route(query))
                .mapToLong(i -> shares.get(i).nearest(query))
                .toArray();
        assertThat(Arrays.stream(hits).min()).hasValue(oneMachine.nearest(query));
        assertThat(Share.window(oneMachine.nearest(query))).isEqualTo(source);
        calls += 1 + Arrays.stream(hits).takeWhile(hit -> hit == Share.MISS).count();
      }
      if (placement == hashed) {
        assertThat(calls).isLessThan(200 * NODES * 3 / 10);
      }
    }
  }

  @Test
  void theChanceOfARangeIsTheSumOverItsHashes() {
    for (int i = 0; i < 20; i++) {
      int heard = random.nextInt(1 << 16);
      int bound = random.nextInt((1 << 16) + 1);
      double sum =
          IntStream.range(0, bound)
              .map(hash -> Integer.bitCount(hash ^ heard))
              .mapToDouble(wrong -> Math.pow(0.1, wrong) * Math.pow(0.9, 16 - wrong))
              .sum();
      assertThat(BucketHash.below(heard, bound)).isCloseTo(sum, within(1e-9));
    }
  }
}
