package org.soundtoll.bench.search;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.search.index.Parallel;
import org.soundtoll.search.index.Windows;
import org.soundtoll.search.similar.CompleteHash;
import org.soundtoll.search.similar.Nearest;
import org.soundtoll.search.similar.VoronoiHash;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * {@code bench pairs}: Voronoi and complete hashing against comparing all pairs, in CPU seconds.
 * All pairs take hours, so their time is that of a sample, scaled up.
 */
@Command(name = "pairs", description = "Times Voronoi and complete hashing against all pairs.")
public final class PairsCommand implements Callable<Integer> {
  private static final int NEIGHBOURS = 10;
  private static final int CLUSTER_POINTS = 100;
  private static final int CHECKED_QUERIES = 500;
  private static final int TIMED_QUERIES = 10_000;
  private static final int PLANTED_PAIRS = 5000;
  private static final double RECALL = 0.999;

  @Option(names = "--points", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int points = 1_000_000;

  @Option(
      names = "--exact-points",
      paramLabel = "N",
      description = "For the exact form of complete hashing. Default: ${DEFAULT-VALUE}.")
  private int exactPoints = 20_000;

  @Mixin private BenchOptions options;

  /** Keeps the compiler from dropping the comparisons of all pairs. */
  long near;

  @Override
  public Integer call() throws IOException {
    Machine.requireMemory(3 * options.within("--points", points, 1000, Windows.MAX_COUNT), true);
    options.within("--exact-points", exactPoints, 1000, Windows.MAX_COUNT);
    try (Arena arena = Arena.ofShared()) {
      voronoi("clustered", new Clusters(points / CLUSTER_POINTS).points(points, 1, arena));
    }
    try (Arena arena = Arena.ofShared()) {
      voronoi("random", Queries.randomFingerprints(Math.min(points, 100_000), 1, arena));
    }
    for (double rate : new double[] {0.02, 0.1}) {
      int distance = (int) (rate * Hifp.WINDOW_BITS);
      complete("randomised", CompleteHash.randomised(distance, RECALL, points), points, distance);
    }
    for (double rate : new double[] {0.02, 0.1, 0.2}) {
      int distance = (int) (rate * Hifp.WINDOW_BITS);
      complete("exact", CompleteHash.exact(distance), exactPoints, distance);
    }
    return Failures.DONE;
  }

  /** The nearest neighbours of every point. */
  private void voronoi(String data, Windows windows) {
    int count = windows.count();
    try (Arena arena = Arena.ofShared()) {
      double start = Machine.cpuSeconds();
      VoronoiHash.Search search = new VoronoiHash(windows, NEIGHBOURS, arena).search();
      double built = Machine.cpuSeconds();
      int timed = Math.min(count, TIMED_QUERIES);
      int[][] found = new int[timed][];
      Arrays.setAll(found, window -> search.nearest(window, NEIGHBOURS));
      double seconds = built - start + (Machine.cpuSeconds() - built) * count / timed;
      LongAdder right = new LongAdder();
      Parallel.forEach(CHECKED_QUERIES, window -> right.add(right(windows, window, found[window])));
      report("voronoi", windows, Hifp.WINDOW_BITS / 4, seconds)
          .with("data", data)
          .with("recall", right.doubleValue() / (CHECKED_QUERIES * NEIGHBOURS))
          .print(options.output);
    }
  }

  /** How many of the answers are as near as the last of the true neighbours. */
  private static long right(Windows windows, int window, int[] found) {
    long[] query = new long[Windows.WORDS];
    windows.read(window, query);
    Nearest truth = new Nearest(windows, query, NEIGHBOURS + 1);
    IntStream.range(0, windows.count()).forEach(truth::offer);
    int limit = windows.distance(truth.windows()[NEIGHBOURS], query);
    return Arrays.stream(found).filter(other -> windows.distance(other, query) <= limit).count();
  }

  /** Random points, with pairs planted at exactly the distance: the hardest to find. */
  private void complete(String form, CompleteHash hash, int count, int distance)
      throws IOException {
    try (Arena arena = Arena.ofShared()) {
      Windows windows = Queries.randomFingerprints(count, 1, arena);
      SplittableRandom random = new SplittableRandom(2);
      int planted = Math.min(PLANTED_PAIRS, count / 100);
      long[] words = new long[Windows.WORDS];
      for (int pair = 0; pair < planted; pair++) {
        windows.read(pair, words);
        random
            .ints(0, Hifp.WINDOW_BITS)
            .distinct()
            .limit(distance)
            .forEach(bit -> words[bit >>> 6] ^= 1L << bit);
        windows.write(count - 1 - pair, words);
      }
      LongAdder found = new LongAdder();
      double start = Machine.cpuSeconds();
      Path scratch = Path.of(System.getProperty("java.io.tmpdir"));
      hash.forEachPair(windows, distance, scratch, (one, other, apart) -> found.increment());
      report(form, windows, distance, Machine.cpuSeconds() - start)
          .with("distance", distance)
          .with("recall", found.doubleValue() / planted)
          .print(options.output);
    }
  }

  private Report report(String method, Windows windows, int limit, double seconds) {
    double allPairs = secondsForPair(windows, limit) * windows.count() * (windows.count() - 1) / 2;
    return new Report()
        .with("method", method)
        .with("points", windows.count())
        .with("cpu_seconds", seconds)
        .with("all_pairs_seconds", allPairs)
        .with("times_all_pairs", allPairs / seconds);
  }

  /** At its best: against a block that stays in the nearest cache, and giving up early. */
  private double secondsForPair(Windows windows, int limit) {
    int block = 48;
    int rows = 200_000;
    long[] row = new long[Windows.WORDS];
    double least = Double.MAX_VALUE;
    for (int round = 0; round < 3; round++) {
      long start = Machine.threadNanos();
      for (int i = 0; i < rows; i++) {
        windows.read(i % windows.count(), row);
        near += countNear(windows, row, block, limit);
      }
      least = Math.min(least, (Machine.threadNanos() - start) / 1e9);
    }
    return least / rows / block;
  }

  private static int countNear(Windows windows, long[] row, int block, int limit) {
    int count = 0;
    for (int other = 0; other < block; other++) {
      count += windows.distanceWithin(other, row, limit) <= limit ? 1 : 0;
    }
    return count;
  }
}
