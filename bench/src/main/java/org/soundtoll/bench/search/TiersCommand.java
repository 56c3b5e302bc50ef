package org.soundtoll.bench.search;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Snippet;
import org.soundtoll.search.Catalog;
import org.soundtoll.search.CatalogStatistics;
import org.soundtoll.search.Nomination;
import org.soundtoll.search.SearchOptions;
import org.soundtoll.search.Tier;
import org.soundtoll.search.index.Windows;
import org.soundtoll.search.store.TrackRecord;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * {@code bench tiers}: a catalogue under Zipf demand whose ranks all change half way. Time runs
 * fast: matches arrive by the thousand each second, and popularity halves in seconds.
 */
@Command(name = "tiers", description = "Shows the hot tier following demand, while queries run.")
public final class TiersCommand implements Callable<Integer> {
  private static final Duration HALF_LIFE = Duration.ofSeconds(4);
  private static final Duration STEP = Duration.ofSeconds(4);
  private static final Duration BETWEEN_MATCHES = Duration.ofNanos(50_000);
  private static final double BIT_ERROR_RATE = 0.02;

  @Option(
      names = "--folder",
      paramLabel = "DIR",
      required = true,
      description = "Where to keep the catalogue, which a later run reuses.")
  private Path folder;

  @Option(names = "--tracks", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int tracks = 1_000_000;

  @Option(names = "--hot-mib", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int hotMebibytes = 16;

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "Steps of 4 s on each side of the change. Default: ${DEFAULT-VALUE}.")
  private int steps = 4;

  @Mixin private BenchOptions options;

  private final SplittableRandom random = new SplittableRandom(-1);

  @Override
  public Integer call() throws IOException {
    options.within("--tracks", tracks, 2, Windows.MAX_COUNT);
    options.within("--steps", steps, 1, 1000);
    long hotBytes = (long) options.within("--hot-mib", hotMebibytes, 0, 1 << 20) << 20;
    SearchOptions settings =
        new SearchOptions(Duration.ZERO, hotBytes, HALF_LIFE, SearchOptions.IndexSize.FULL);
    BulkCatalog.fill(
        folder, settings, tracks, i -> TrackRecord.of("t" + i, "", track(i)), options.output);
    Files.deleteIfExists(folder.resolve("popularity"));
    try (Catalog catalog = Catalog.open(folder, settings)) {
      for (int step = 0; step < 2 * steps; step++) {
        step(catalog, step < steps ? 0 : tracks / 2)
            .with("demand", step < steps ? "first" : "changed")
            .with("until_second", STEP.toSeconds() * (step + 1))
            .print(options.output);
      }
    }
    return Failures.DONE;
  }

  /** Matches arrive by the clock, so slow searches do not slow what popularity learns. */
  private Report step(Catalog catalog, int topTrack) {
    LongSummaryStatistics hot = new LongSummaryStatistics();
    LongSummaryStatistics cold = new LongSummaryStatistics();
    long missed = 0;
    long nextMatch = System.nanoTime();
    for (long end = nextMatch + STEP.toNanos(); nextMatch < end; ) {
      int track = demand(topTrack);
      Snippet snippet = snippet(track(track));
      long start = System.nanoTime();
      List<Nomination> found = catalog.nominate(snippet);
      long now = System.nanoTime();
      if (found.isEmpty() || !found.getFirst().trackId().equals("t" + track)) {
        missed++;
      } else {
        (found.getFirst().tier() == Tier.HOT ? hot : cold).accept(now - start);
      }
      for (; nextMatch < now; nextMatch += BETWEEN_MATCHES.toNanos()) {
        catalog.recordMatch("t" + demand(topTrack));
      }
    }
    long queries = hot.getCount() + cold.getCount() + missed;
    CatalogStatistics statistics = catalog.statistics();
    return new Report()
        .with("queries", queries)
        .with("missed", missed)
        .with("hot_share", (double) hot.getCount() / queries)
        .with("hot_ms", hot.getAverage() / 1e6)
        .with("cold_ms", cold.getAverage() / 1e6)
        .with("max_ms", Math.max(0, Math.max(hot.getMax(), cold.getMax())) / 1e6)
        .with("hot_tracks", statistics.hotTracks())
        .with("hot_bytes", statistics.hotBytes());
  }

  private int demand(int topTrack) {
    return (topTrack + new Zipf(tracks).rankAt(random.nextDouble())) % tracks;
  }

  private static Fingerprint track(int number) {
    long[] words = new SplittableRandom(number).longs(Windows.WORDS).toArray();
    return new Fingerprint(words, new long[] {-1});
  }

  /** One of a few stretches of the track, as repeated transfers give, among unrelated phases. */
  private Snippet snippet(Fingerprint track) {
    long[][] phases = new long[Snippet.PHASES][];
    float[][] strength = new float[Snippet.PHASES / Snippet.SEARCH_PHASE_STEP][Snippet.BITS];
    int first = Snippet.WORDS * random.nextInt(Windows.WORDS / Snippet.WORDS);
    SplittableRandom stretch = new SplittableRandom(track.words()[first]);
    Arrays.setAll(phases, phase -> stretch.longs(Snippet.WORDS).toArray());
    for (float[] row : strength) {
      for (int bit = 0; bit < row.length; bit++) {
        row[bit] = stretch.nextFloat();
      }
    }
    phases[0] = Arrays.copyOfRange(track.words(), first, first + Snippet.WORDS);
    Queries.addNoise(phases[0], BIT_ERROR_RATE, random);
    return new Snippet(0, phases, strength, (1 << Snippet.WORDS) - 1, 0);
  }
}
