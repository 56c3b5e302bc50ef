package org.soundtoll.bench.search;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.soundtoll.config.ConfigException;
import org.soundtoll.daemon.cli.ConfigOption;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.search.index.Windows;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bench search}: one method, on the caller's fingerprints and queries. */
@Command(name = "search", description = "Times one search method on files of raw fingerprints.")
public final class SearchCommand implements Callable<Integer> {
  @Option(
      names = "--fingerprints",
      paramLabel = "F",
      required = true,
      description = "The 512-byte fingerprints to index, bit 0 the top bit of byte 0.")
  private Path fingerprints;

  @Option(
      names = "--queries",
      paramLabel = "Q",
      required = true,
      description = "Queries in the same form. Give it several times for a line each.")
  private List<Path> queries;

  @Option(
      names = "--method",
      paramLabel = "M",
      defaultValue = "default",
      description = "One of: ${COMPLETION-CANDIDATES}.")
  private SearchMethod method;

  @Mixin private ConfigOption config;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException, ConfigException {
    config.configuration();
    int count = FingerprintFile.count(fingerprints);
    Machine.requireMemory(count, method != SearchMethod.LINEAR);
    try (Arena arena = Arena.ofShared()) {
      List<Windows> sets = new ArrayList<>();
      for (Path file : queries) {
        sets.add(FingerprintFile.read(file, arena));
      }
      Windows stored = FingerprintFile.read(fingerprints, arena);
      long start = System.nanoTime();
      SearchMethod.Built built = method.build(stored, arena);
      double buildSeconds = (System.nanoTime() - start) / 1e9;
      output.text(
          String.format(
              Locale.ROOT,
              "%s: indexed %,d fingerprints in %.2f s, with %,d bytes beyond them",
              method,
              count,
              buildSeconds,
              built.indexBytes()));
      Timing.warmUp(built.search(), stored);
      for (int i = 0; i < sets.size(); i++) {
        report(queries.get(i), buildSeconds, built, Timing.of(built.search(), sets.get(i)));
      }
    }
    return Failures.DONE;
  }

  private void report(Path file, double buildSeconds, SearchMethod.Built built, Timing timing) {
    int[] answers = timing.answers();
    output.result(
        String.format(
            Locale.ROOT,
            "%s: found %d of %d, mean %.4f ms, 99th percentile %.4f ms",
            file,
            Arrays.stream(answers).filter(answer -> answer >= 0).count(),
            answers.length,
            timing.meanMillis(),
            timing.p99Millis()),
        json -> {
          json.writeStringField("method", method.toString());
          json.writeStringField("queries", file.toString());
          json.writeNumberField("build_seconds", buildSeconds);
          json.writeNumberField("index_bytes", built.indexBytes());
          json.writeNumberField("mean_ms", timing.meanMillis());
          json.writeNumberField("p99_ms", timing.p99Millis());
          json.writeFieldName("answers");
          json.writeArray(answers, 0, answers.length);
        });
  }
}
