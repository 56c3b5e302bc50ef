package org.soundtoll.bench.search;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.concurrent.Callable;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.search.index.WindowSearch;
import org.soundtoll.search.index.Windows;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * {@code bench paper}: tables 4.11, 4.13 and 4.15 of the paper, on random fingerprints under Zipf
 * demand. Both tiers are in the same memory here, so beside the time that it measures it models the
 * time on the paper's hardware, from the words read and the paper's cost of a word.
 */
@Command(name = "paper", description = "Redoes the paper's experiments, and plots them.")
public final class PaperCommand implements Callable<Integer> {
  private static final double[] ERROR_RATES = {0, 0.05, 0.1, 0.15, 0.2, 0.23, 0.25};

  // The paper's clocks for each method at those rates, in millions.
  private static final double[] YANG = {4.53, 10.1, 17.6, 33.6, 81.5, 158, 380};
  private static final double[] TIERED = {3.57, 4.18, 6.17, 11.3, 22.4, 68.6, 912};
  private static final double[] ADJACENT = {0.764, 1.17, 2.17, 3.88, 12.5, 21.7, 62.9};
  private static final double[] BOTH = {0.603, 0.652, 0.911, 1.40, 3.62, 8.03, 155};

  private static final double HOT_SHARE = 0.4;
  private static final double FAST_WORD_NANOS = 19;
  private static final double SLOW_WORD_NANOS = 580;

  /** Without tiers, the paper's 4 GiB of fast memory hold this share of the table. */
  private static final double FAST_TABLE_SHARE = 0.85;

  @Option(names = "--tracks", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int tracks = 10_000_000;

  @Option(
      names = "--trials",
      paramLabel = "N",
      description = "Queries at each bit error rate. Default: ${DEFAULT-VALUE}, as in the paper.")
  private int trials = 300;

  @Option(names = "--plot", paramLabel = "SVG", description = "Where to write the plot.")
  private @Nullable Path plot;

  @Mixin private BenchOptions options;

  private final List<Queries> queries = new ArrayList<>();
  private final List<Plot.Curve> curves = new ArrayList<>();
  private final double[] yangModelled = new double[ERROR_RATES.length];

  @Override
  public Integer call() throws IOException {
    Machine.requireMemory(options.within("--tracks", tracks, 10, Windows.MAX_COUNT), true);
    options.within("--trials", trials, 1, 100_000);
    if (plot != null) {
      // Fails now rather than after the run.
      Files.writeString(plot, "");
    }
    try (Arena arena = Arena.ofShared()) {
      Windows stored = Queries.randomFingerprints(tracks, 1, arena);
      for (double rate : ERROR_RATES) {
        // Evenly spaced quantiles give a few trials the right share of cold tracks.
        PrimitiveIterator.OfInt demand =
            IntStream.range(0, trials)
                .map(i -> new Zipf(tracks).rankAt((i + 0.5) / trials))
                .iterator();
        queries.add(Queries.of(stored, demand::nextInt, trials, rate, 2L + queries.size(), arena));
      }
      untiered("Yang", stored, false, YANG);
      tiered("tiered", stored, false, TIERED);
      untiered("adjacent", stored, true, ADJACENT);
      tiered("both", stored, true, BOTH);
      try (Arena index = Arena.ofShared()) {
        measure("default", SearchMethod.DEFAULT.build(stored, index).search(), stored, null, null);
      }
    }
    if (plot != null) {
      Files.writeString(plot, Plot.svg(ERROR_RATES, curves));
    }
    return Failures.DONE;
  }

  private void untiered(String name, Windows stored, boolean adjacent, double[] paperClocks) {
    try (Arena arena = Arena.ofShared()) {
      PaperSearch search = PaperSearch.build(stored, adjacent, arena);
      double postingNanos =
          FAST_TABLE_SHARE * FAST_WORD_NANOS + (1 - FAST_TABLE_SHARE) * SLOW_WORD_NANOS;
      measure(
          name,
          search,
          stored,
          () -> search.modelledNanos(postingNanos, SLOW_WORD_NANOS),
          paperClocks);
    }
  }

  /** The paper's figure 3.4: the cold tier is searched only when the hot tier has no answer. */
  private void tiered(String name, Windows stored, boolean adjacent, double[] paperClocks) {
    try (Arena arena = Arena.ofShared()) {
      int split = (int) (tracks * HOT_SHARE);
      PaperSearch hot = PaperSearch.build(stored.slice(0, split), adjacent, arena);
      PaperSearch cold = PaperSearch.build(stored.slice(split, tracks), adjacent, arena);
      WindowSearch search =
          query -> {
            int answer = hot.nearest(query);
            int coldAnswer = answer == WindowSearch.NONE ? cold.nearest(query) : WindowSearch.NONE;
            return coldAnswer == WindowSearch.NONE ? answer : split + coldAnswer;
          };
      DoubleSupplier model =
          () ->
              hot.modelledNanos(FAST_WORD_NANOS, FAST_WORD_NANOS)
                  + cold.modelledNanos(SLOW_WORD_NANOS, SLOW_WORD_NANOS);
      measure(name, search, stored, model, paperClocks);
    }
  }

  /** Yang's method comes first, and every ratio is to it. */
  private void measure(
      String name,
      WindowSearch search,
      Windows stored,
      @Nullable DoubleSupplier model,
      double @Nullable [] paperClocks) {
    Timing.warmUp(search, stored);
    Plot.Curve curve = new Plot.Curve(name, new double[queries.size()], new double[queries.size()]);
    curves.add(curve);
    for (int i = 0; i < queries.size(); i++) {
      double before = model == null ? 0 : model.getAsDouble();
      Timing timing = Timing.of(search, queries.get(i).windows());
      curve.millis()[i] = timing.cpuMillis();
      curve.found()[i] = timing.right(queries.get(i).sources());
      Report report =
          new Report()
              .with("method", name)
              .with("bit_error_rate", ERROR_RATES[i])
              .with("mean_ms", curve.millis()[i])
              .with("right", curve.found()[i])
              .with("wrong", timing.wrong(queries.get(i).sources()))
              .with("times_yang", curves.getFirst().millis()[i] / curve.millis()[i]);
      if (model != null && paperClocks != null) {
        double modelled = model.getAsDouble() - before;
        if (curves.size() == 1) {
          yangModelled[i] = modelled;
        }
        report.with("modelled", yangModelled[i] / modelled).with("paper", YANG[i] / paperClocks[i]);
      }
      report.print(options.output);
    }
  }
}
