package org.soundtoll.bench.search;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.search.index.AlignedSearch;
import org.soundtoll.search.index.NativeMemory;
import org.soundtoll.search.index.Windows;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bench scale}: the product's search against the paper's and the scan, at several sizes. */
@Command(name = "scale", description = "Times the search on random fingerprints at several sizes.")
public final class ScaleCommand implements Callable<Integer> {
  private static final double[] COMPARED = {0.02, 0.1, 0.2, Queries.MISS};
  private static final double[] CURVE = {
    0.02, 0.1, 0.2, 0.21, 0.22, 0.23, 0.24, 0.25, Queries.MISS
  };

  @Option(
      names = "--tracks",
      split = ",",
      paramLabel = "N",
      defaultValue = "100000,1000000,10000000",
      description = "Default: ${DEFAULT-VALUE}.")
  private List<Integer> sizes;

  @Mixin private BenchOptions options;

  private final Map<Double, Double> adjacentMillis = new HashMap<>();

  @Override
  public Integer call() throws IOException {
    for (int size : sizes) {
      Machine.requireMemory(options.within("--tracks", size, 1, Windows.MAX_COUNT), true);
    }
    for (int size : sizes) {
      try (Arena arena = Arena.ofShared()) {
        Windows stored = Queries.randomFingerprints(size, 1, arena);
        measure(SearchMethod.ADJACENT, stored, COMPARED, 300);
        measure(SearchMethod.DEFAULT, stored, CURVE, 20_000);
        measure(SearchMethod.DUPLICATE, stored, COMPARED, 5000);
        measure(SearchMethod.LINEAR, stored, new double[] {Queries.MISS}, 100);
      }
    }
    return Failures.DONE;
  }

  private void measure(SearchMethod method, Windows stored, double[] errorRates, int hits) {
    try (Arena arena = Arena.ofShared()) {
      long start = System.nanoTime();
      double cpuStart = Machine.cpuSeconds();
      SearchMethod.Built built = method.build(stored, arena);
      about(method, stored)
          .with("build_seconds", (System.nanoTime() - start) / 1e9)
          .with("build_cpu_seconds", Machine.cpuSeconds() - cpuStart)
          .with("gb_with_fingerprints", (built.indexBytes() + stored.memory().byteSize()) / 1e9)
          .print(options.output);
      Timing.warmUp(built.search(), stored);
      for (double rate : errorRates) {
        // The same seeds for every method, so that the shorter runs are a prefix of the longer.
        SplittableRandom demand = new SplittableRandom((long) (rate * 100) + 1000);
        int count = rate <= 0.2 ? hits : hits / 10;
        Queries queries =
            Queries.of(stored, () -> demand.nextInt(stored.count()), count, rate, 2, arena);
        long floorLoads = -floorLoads(built);
        Timing timing = Timing.of(built.search(), queries.windows());
        floorLoads += floorLoads(built);
        double millis = timing.cpuMillis();
        if (method == SearchMethod.ADJACENT) {
          adjacentMillis.put(rate, millis);
        }
        Report report =
            about(method, stored)
                .with("bit_error_rate", rate)
                .with("queries", count)
                .with("mean_ms", millis)
                .with("right", timing.right(queries.sources()))
                .with("wrong", timing.wrong(queries.sources()));
        Double baseline = adjacentMillis.get(rate);
        if (baseline != null) {
          report.with("times_adjacent", baseline / millis);
        }
        if (floorLoads > 0 && rate == Queries.MISS) {
          report.with("cache_lines", floorLoads / count).with("load_ns", loadNanos(stored));
        }
        report.print(options.output);
      }
    }
  }

  private static Report about(SearchMethod method, Windows stored) {
    return new Report().with("tracks", stored.count()).with("method", method);
  }

  /** A probe reads 48 bytes of tags, 1.75 lines. A screen reads a number and a frame. */
  private static long floorLoads(SearchMethod.Built built) {
    return built.search() instanceof AlignedSearch search
        ? search.probes() * 7 / 4 + 2 * search.screens()
        : 0;
  }

  /** The time of one load among many independent ones, from anywhere in the fingerprints. */
  private static double loadNanos(Windows stored) {
    long[] offsets = new long[16_384];
    SplittableRandom random = new SplittableRandom(3);
    long nanos = 0;
    int rounds = 500;
    for (int round = -rounds; round < rounds; round++) {
      for (int i = 0; i < offsets.length; i++) {
        offsets[i] = 64 * random.nextLong(stored.memory().byteSize() / 64);
      }
      long start = Machine.threadNanos();
      offsets[0] = sum(stored.memory(), offsets);
      nanos += round < 0 ? 0 : Machine.threadNanos() - start;
    }
    return (double) nanos / rounds / offsets.length;
  }

  private static long sum(MemorySegment memory, long[] offsets) {
    long sum = 0;
    for (long offset : offsets) {
      sum += memory.get(NativeMemory.LONG, offset);
    }
    return sum;
  }
}
