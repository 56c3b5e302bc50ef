package org.soundtoll.bench.search;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.Snippet;
import org.soundtoll.search.Catalog;
import org.soundtoll.search.CatalogAudit;
import org.soundtoll.search.SearchOptions;
import org.soundtoll.search.SharedAudio;
import org.soundtoll.search.store.TrackRecord;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bench audit}: the audit of catalogues of skewed fillers, one in ten with a twin. */
@Command(name = "audit", description = "Times the audit at several sizes.")
public final class AuditCommand implements Callable<Integer> {
  /** A minute. */
  private static final int TRACK_WORDS = 1292;

  /** 20 s. */
  private static final int EXCERPT_WORDS = 430;

  private static final int TWIN_EVERY = 10;
  private static final double TWIN_BIT_ERROR_RATE = 0.15;

  @Option(names = "--data", paramLabel = "DIR", required = true, description = "The real tracks.")
  private Path data;

  @Option(
      names = "--folder",
      paramLabel = "DIR",
      required = true,
      description = "Where to keep the catalogues, which a later run reuses.")
  private Path folder;

  @Option(
      names = "--tracks",
      split = ",",
      paramLabel = "N",
      defaultValue = "500,5000",
      description = "Default: ${DEFAULT-VALUE}.")
  private List<Integer> sizes;

  @Mixin private BenchOptions options;

  @Override
  public Integer call() throws IOException {
    sizes.forEach(size -> options.within("--tracks", size, TWIN_EVERY, 1_000_000));
    RealTracks real = RealTracks.read(data);
    for (int size : sizes) {
      Path one = folder.resolve(Integer.toString(size));
      BulkCatalog.fill(one, SearchOptions.defaults(), size, i -> track(real, i), options.output);
      try (Catalog catalog = Catalog.open(one, SearchOptions.defaults())) {
        double start = Machine.cpuSeconds();
        List<SharedAudio> pairs = new CatalogAudit(catalog).run(share -> {}).pairs();
        long twins = pairs.stream().filter(pair -> pair.b().equals(pair.a() + "+twin")).count();
        new Report()
            .with("tracks", size)
            .with("cpu_seconds", Machine.cpuSeconds() - start)
            .with("twins_planted", size / TWIN_EVERY)
            .with("twins_found", twins)
            .with("other_pairs", pairs.size() - twins)
            .print(options.output);
      }
    }
    return Failures.DONE;
  }

  /**
   * Each stream is another filler: as much work as shifted ones, and no second chance at a twin.
   */
  private static TrackRecord track(RealTracks real, int number) {
    boolean twin = number % TWIN_EVERY == TWIN_EVERY - 1;
    long[] words = pieces(real, twin ? number - 1 : number, 0, TRACK_WORDS);
    if (twin) {
      SplittableRandom random = new SplittableRandom(number);
      int bit = random.nextInt((TRACK_WORDS - EXCERPT_WORDS) * Long.SIZE);
      long[] source = words;
      words = new long[EXCERPT_WORDS];
      Arrays.setAll(words, word -> Hifp.bitsAt(source, bit + word * Long.SIZE));
      Queries.addNoise(words, TWIN_BIT_ERROR_RATE, random);
    }
    int length = words.length;
    String id = twin ? "f" + (number - 1) + "+twin" : "f" + number;
    List<long[]> shifted =
        IntStream.of(1, 2, 3).mapToObj(s -> pieces(real, number, s, length)).toList();
    return TrackRecord.of(
        id, "", new Fingerprint(words, RealTracks.allSounding(words).sounding(), shifted));
  }

  /** Short pieces, so that two fillers do not share a passage by chance. */
  private static long[] pieces(RealTracks real, int number, int stream, int words) {
    return LongStream.iterate((long) number << 32 | stream << 16, seed -> seed + 1)
        .flatMap(seed -> Arrays.stream(real.filler(seed, Snippet.WORDS)))
        .limit(words)
        .toArray();
  }
}
