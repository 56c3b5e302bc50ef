package org.soundtoll.bench.search;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.fingerprint.AudioInput;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.MemoryBudget;
import org.soundtoll.fingerprint.Recording;
import org.soundtoll.fingerprint.Snippet;
import org.soundtoll.search.Catalog;
import org.soundtoll.search.Nomination;
import org.soundtoll.search.Recognition;
import org.soundtoll.search.Recognizer;
import org.soundtoll.search.SearchOptions;
import org.soundtoll.search.TrackIndex;
import org.soundtoll.search.index.Windows;
import org.soundtoll.search.store.TrackRecord;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * {@code bench music}: whole recognitions of real files, against real tracks among skewed fillers.
 * Every third real track stays out of the catalogue, and its copies are the strangers.
 */
@Command(name = "music", description = "Times the recognition of real copies among skewed fillers.")
public final class MusicCommand implements Callable<Integer> {
  @Option(names = "--data", paramLabel = "DIR", required = true, description = "The real tracks.")
  private Path data;

  @Option(
      names = "--copies",
      paramLabel = "DIR",
      required = true,
      description = "Files named ID.EXT or ID+KIND.EXT. Give it several times for lines each.")
  private List<Path> copies;

  @Option(
      names = "--folder",
      paramLabel = "DIR",
      required = true,
      description = "Where to keep the catalogue with the fillers, which a later run reuses.")
  private Path folder;

  @Option(names = "--fillers", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int fillers = 10_000_000;

  @Option(names = "--first-window", description = "Index only the first window of a real track.")
  private boolean firstWindow;

  @Option(names = "--index", description = "One of: ${COMPLETION-CANDIDATES}.")
  private SearchOptions.IndexSize index = SearchOptions.IndexSize.FULL;

  @Mixin private BenchOptions options;

  private record Trial(
      String kind, boolean named, boolean wrong, double seconds, double millis, Timed search) {}

  @Override
  public Integer call() throws IOException {
    options.within("--fillers", fillers, 0, Windows.MAX_COUNT / 10 * 9);
    RealTracks real = RealTracks.read(data);
    List<String> ids = List.copyOf(real.fingerprints().keySet());
    List<String> known =
        IntStream.range(0, ids.size()).filter(i -> i % 3 != 2).mapToObj(ids::get).toList();
    IntFunction<Fingerprint> filler = i -> RealTracks.allSounding(real.filler(i, Windows.WORDS));
    SearchOptions usual = SearchOptions.defaults();
    SearchOptions settings =
        new SearchOptions(
            firstWindow ? Duration.ZERO : usual.windowSpacing(),
            usual.hotBytes(),
            usual.popularityHalfLife(),
            index);
    BulkCatalog.fill(
        folder,
        settings,
        fillers + known.size(),
        i ->
            i < fillers
                ? TrackRecord.of("f" + i, "", filler.apply(i))
                : TrackRecord.of(
                    known.get(i - fillers),
                    "",
                    real.inOrder().get(ids.indexOf(known.get(i - fillers)))),
        options.output);
    long start = System.nanoTime();
    try (Catalog catalog = Catalog.open(folder, settings)) {
      new Report()
          .with("open_seconds", (System.nanoTime() - start) / 1e9)
          .with("file_gb", catalog.statistics().fileBytes() / 1e9)
          .with("skew_of_music", real.skew(i -> real.inOrder().get(2 * i + 1), ids.size() / 2))
          .with("skew_of_fillers", real.skew(filler, 20_000))
          .print(options.output);
      // The first pass warms the compiler and the page cache.
      recognise(copies.getFirst(), catalog);
      for (Path set : copies) {
        Map<String, List<Trial>> kinds = new TreeMap<>();
        for (Trial trial : recognise(set, catalog)) {
          kinds.computeIfAbsent(trial.kind, kind -> new ArrayList<>()).add(trial);
        }
        kinds.forEach(this::report);
      }
    }
    return Failures.DONE;
  }

  private static List<Trial> recognise(Path set, Catalog catalog) throws IOException {
    List<Trial> trials = new ArrayList<>();
    for (Path file : RealTracks.files(set)) {
      String source = RealTracks.sourceOf(file);
      String kind = String.valueOf(file.getFileName()).substring(source.length());
      InputStream in = new ByteArrayInputStream(Files.readAllBytes(file));
      Timed search = new Timed(catalog);
      long start = Machine.threadNanos();
      try (Recording recording = Recording.open(AudioInput.of(in), MemoryBudget.unlimited())) {
        List<Recognition> results = new Recognizer(search).recognize(recording);
        double millis = (Machine.threadNanos() - start) / 1e6;
        List<String> named =
            results.stream()
                .flatMap(r -> r instanceof Recognition.Match m ? Stream.of(m) : Stream.empty())
                .map(match -> match.evidence().trackId())
                .toList();
        trials.add(
            new Trial(
                (catalog.contains(source) ? "known" : "stranger") + kind,
                named.contains(source),
                named.stream().anyMatch(id -> !id.equals(source)),
                Hifp.seconds(recording.length()),
                millis,
                search));
      }
    }
    return trials;
  }

  private void report(String kind, List<Trial> trials) {
    double millis = mean(trials, Trial::millis);
    double searchMillis = mean(trials, trial -> trial.search.nanos / 1e6);
    new Report()
        .with("copies", kind)
        .with("files", trials.size())
        .with("named", trials.stream().filter(Trial::named).count())
        .with("wrong", trials.stream().filter(Trial::wrong).count())
        .with("audio_seconds", mean(trials, Trial::seconds))
        .with("snippets", mean(trials, trial -> trial.search.calls))
        .with("search_ms", searchMillis)
        .with("whole_ms", millis)
        .with("per_second", 1000 / millis)
        .print(options.output);
  }

  private static double mean(List<Trial> trials, ToDoubleFunction<Trial> figure) {
    return trials.stream().mapToDouble(figure).average().orElseThrow();
  }

  private static final class Timed implements TrackIndex {
    private final Catalog catalog;
    private long nanos;
    private int calls;

    Timed(Catalog catalog) {
      this.catalog = catalog;
    }

    @Override
    public List<Nomination> nominate(Snippet snippet) {
      long start = Machine.threadNanos();
      List<Nomination> found = catalog.nominate(snippet);
      nanos += Machine.threadNanos() - start;
      calls++;
      return found;
    }

    @Override
    public @Nullable Fingerprint fingerprint(String trackId) {
      return catalog.fingerprint(trackId);
    }

    @Override
    public boolean isPreferred(String trackId) {
      return catalog.isPreferred(trackId);
    }
  }
}
