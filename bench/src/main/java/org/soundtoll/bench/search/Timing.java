package org.soundtoll.bench.search;

import java.time.Duration;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.soundtoll.search.index.WindowSearch;
import org.soundtoll.search.index.Windows;

/** What one thread answered to each query, and how long each took. */
record Timing(int[] answers, long[] nanos, long cpuNanos) {
  private static final Duration WARM_UP = Duration.ofSeconds(2);
  private static final double[] WARM_UP_ERROR_RATES = {0.02, 0, 0.1, 0.05, 0.2, 0.15, Queries.MISS};

  /** Lets the compiler see every path of a search, on queries of its own. */
  static void warmUp(WindowSearch search, Windows stored) {
    warmUp(search, stored, WARM_UP);
  }

  static void warmUp(WindowSearch search, Windows stored, Duration time) {
    SplittableRandom random = new SplittableRandom(0x5EED_0FF5L);
    long[] query = new long[Windows.WORDS];
    long end = System.nanoTime() + time.toNanos();
    for (int i = 0; System.nanoTime() < end; i++) {
      stored.read(random.nextInt(stored.count()), query);
      Queries.addNoise(query, WARM_UP_ERROR_RATES[i % WARM_UP_ERROR_RATES.length], random);
      time(search, query, new int[1], 0);
    }
  }

  static Timing of(WindowSearch search, Windows queries) {
    int[] answers = new int[queries.count()];
    long[] nanos = new long[queries.count()];
    long start = Machine.threadNanos();
    long[] query = new long[Windows.WORDS];
    for (int i = 0; i < answers.length; i++) {
      queries.read(i, query);
      nanos[i] = time(search, query, answers, i);
    }
    return new Timing(answers, nanos, Machine.threadNanos() - start);
  }

  private static long time(WindowSearch search, long[] query, int[] answers, int slot) {
    long start = System.nanoTime();
    answers[slot] = search.nearest(query);
    return System.nanoTime() - start;
  }

  double meanMillis() {
    return Arrays.stream(nanos).average().orElseThrow() / 1e6;
  }

  /** The mean without the time that other processes had the core. */
  double cpuMillis() {
    return Math.min(meanMillis(), cpuNanos / 1e6 / answers.length);
  }

  /** The nearest-rank 99th percentile. */
  double p99Millis() {
    long[] sorted = Arrays.stream(nanos).sorted().toArray();
    return sorted[(int) Math.ceil(0.99 * sorted.length) - 1] / 1e6;
  }

  /** The share of answers that are the query's source. */
  double right(int[] sources) {
    return IntStream.range(0, answers.length).filter(i -> answers[i] == sources[i]).count()
        / (double) answers.length;
  }

  /** The number of answers that name another record. */
  long wrong(int[] sources) {
    return IntStream.range(0, answers.length)
        .filter(i -> answers[i] != sources[i] && answers[i] != WindowSearch.NONE)
        .count();
  }
}
