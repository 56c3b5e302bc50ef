package org.soundtoll.bench.search;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.search.index.PostingTable;
import org.soundtoll.search.index.PostingTableBuilder;
import org.soundtoll.search.index.Postings;
import org.soundtoll.search.index.RangePlan;
import org.soundtoll.search.index.RangeSearch;
import org.soundtoll.search.index.WindowIndex;
import org.soundtoll.search.index.Windows;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bench range}: Resizable LSH against the scan, and against an index for each threshold. */
@Command(name = "range", description = "Times range searches at six thresholds, from one index.")
public final class RangeCommand implements Callable<Integer> {
  private static final double[] THRESHOLDS = {0.05, 0.1, 0.15, 0.2, 0.25, 0.3};
  private static final int QUERIES = 100;

  /** For each query, at bit error rates spread evenly up to 35%. */
  private static final int NEIGHBOURS = 70;

  @Option(names = "--tracks", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int tracks = 1_000_000;

  @Mixin private BenchOptions options;

  private final long[][] queries = new long[QUERIES][];

  private record Answers(List<BitSet> found, double millis) {
    /** The harmonic mean of precision and recall. */
    double measure(Answers truth) {
      long right = 0;
      long both = 0;
      for (int i = 0; i < found.size(); i++) {
        right += found.get(i).stream().filter(truth.found.get(i)::get).count();
        both += found.get(i).cardinality() + truth.found.get(i).cardinality();
      }
      return 2.0 * right / both;
    }
  }

  @Override
  public Integer call() throws IOException {
    options.within("--tracks", tracks, QUERIES * NEIGHBOURS, Windows.MAX_COUNT);
    Machine.requireMemory(2 * tracks, true);
    try (Arena arena = Arena.ofShared()) {
      Windows stored = Queries.randomFingerprints(tracks, 1, arena);
      plantNeighbours(stored);
      WindowIndex index = WindowIndex.build(stored, arena);
      for (double threshold : THRESHOLDS) {
        Answers truth = answer(new RangeSearch(index, threshold, null), stored);
        Answers ours = answer(new RangeSearch(index, threshold), stored);
        Report report =
            new Report()
                .with("threshold", threshold)
                .with("f_measure", ours.measure(truth))
                .with("mean_ms", ours.millis)
                .with("scan_ms", truth.millis);
        rebuild(stored, threshold, truth, ours, report).print(options.output);
      }
    }
    return Failures.DONE;
  }

  private void plantNeighbours(Windows stored) {
    SplittableRandom random = new SplittableRandom(2);
    int spacing = tracks / (QUERIES * NEIGHBOURS);
    for (int query = 0; query < QUERIES; query++) {
      queries[query] = random.longs(Windows.WORDS).toArray();
      for (int i = 0; i < NEIGHBOURS; i++) {
        long[] neighbour = queries[query].clone();
        Queries.addNoise(neighbour, 0.35 * (i + 0.5) / NEIGHBOURS, random);
        stored.write((i * QUERIES + query) * spacing, neighbour);
      }
    }
  }

  /** Plain LSH: the longest key that reaches the threshold, and only the tables that it needs. */
  private Report rebuild(
      Windows stored, double threshold, Answers truth, Answers ours, Report report) {
    int keyBits = PostingTableBuilder.keyBitsFor(tracks);
    while (RangePlan.of(keyBits, 0, 0, threshold).frames() > Hifp.FRAMES_PER_WINDOW) {
      keyBits--;
    }
    RangePlan plan = RangePlan.of(keyBits, 0, 0, threshold);
    int[] frames = new int[plan.frames()];
    Arrays.setAll(frames, i -> plan.frame(i, Hifp.FRAMES_PER_WINDOW));
    try (Arena arena = Arena.ofShared()) {
      double start = Machine.cpuSeconds();
      Postings posted = new Postings(frames, Postings.ALL_SOUND, new long[0]);
      PostingTable table = PostingTableBuilder.build(stored, posted, keyBits, arena);
      double buildMillis = (Machine.cpuSeconds() - start) * 1e3;
      Answers rebuilt =
          answer(new RangeSearch(new WindowIndex(stored, table, 0), threshold, plan), stored);
      return report
          .with("rebuild_ms", buildMillis + rebuilt.millis)
          .with("rebuild_f_measure", rebuilt.measure(truth))
          .with("times_rebuild", (buildMillis + rebuilt.millis) / ours.millis);
    }
  }

  private Answers answer(RangeSearch search, Windows stored) {
    Timing.warmUp(query -> search.within(query).nextSetBit(0), stored, Duration.ofMillis(500));
    long start = Machine.threadNanos();
    List<BitSet> found = Arrays.stream(queries).map(search::within).toList();
    return new Answers(found, (Machine.threadNanos() - start) / 1e6 / QUERIES);
  }
}
