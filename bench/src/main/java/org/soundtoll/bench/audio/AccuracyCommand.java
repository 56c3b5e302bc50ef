package org.soundtoll.bench.audio;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.soundtoll.bench.audio.Workshop.Track;
import org.soundtoll.daemon.cli.ConfigOption;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.InOrder;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.cli.Progress;
import org.soundtoll.search.Catalog;
import org.soundtoll.search.Recognizer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code soundtoll bench accuracy}. */
@Command(
    name = "accuracy",
    description =
        "Copy a folder of music with real encoders, and count what is named. Every second track"
            + " stays out of the catalogue. Needs ffmpeg, lame and espeak-ng.")
public final class AccuracyCommand implements Callable<Integer> {
  private static final int MIN_SECONDS = 30;

  /** LAME's bit rates, and the bits of 4,096 that the paper found flipped at each. */
  private static final Map<Integer, Integer> PAPER_FLIPS =
      new TreeMap<>(Map.of(128, 80, 192, 34, 256, 18));

  private enum Part {
    ALL,
    TUNE,
    REPORT
  }

  @Spec private CommandSpec spec;
  @Mixin private Output output;
  @Mixin private ConfigOption unused;

  @Mixin private Workshop.Options folders;

  @Option(
      names = "--part",
      description = "all, tune (every third track) or report (the others). Default: all.")
  private Part part = Part.ALL;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "How much of each track is copied. The catalogue has it whole. Default: 30.")
  private int seconds = MIN_SECONDS;

  @Override
  public Integer call() throws IOException {
    if (seconds < MIN_SECONDS) {
      throw new ParameterException(spec.commandLine(), "--seconds must be at least " + MIN_SECONDS);
    }
    List<Track> tracks =
        pick(
            Workshop.tracks(folders.music, MIN_SECONDS),
            i -> part == Part.ALL || (i % 3 == 0) == (part == Part.TUNE));
    if (tracks.size() < 2) {
      throw new IOException(folders.music + " needs two tracks of " + MIN_SECONDS + " s or more");
    }
    List<Track> known = pick(tracks, i -> i % 2 == 0);
    List<Track> strangers = pick(tracks, i -> i % 2 == 1);
    output.text(known.size() + " tracks in the catalogue, " + strangers.size() + " strangers\n");
    try (Workshop workshop = new Workshop(folders.work);
        Catalog catalog = workshop.catalog(known)) {
      Trials plan = new Trials(workshop, known, strangers, seconds);
      List<Trial> trials = new ArrayList<>(plan.copies());
      trials.addAll(plan.albums());
      trials.addAll(plan.neverMatches());
      score(trials, new Recognizer(catalog), new PaperRule(known)).print(output);
      output.text("");
      PAPER_FLIPS.forEach((kilobits, paper) -> flips(workshop, tracks, kilobits, paper));
    }
    return Failures.DONE;
  }

  private static List<Track> pick(List<Track> tracks, IntPredicate byNumber) {
    return IntStream.range(0, tracks.size()).filter(byNumber).mapToObj(tracks::get).toList();
  }

  private static Scoreboard score(List<Trial> trials, Recognizer recognizer, PaperRule paper) {
    Scoreboard board = new Scoreboard();
    try (Progress progress = new Progress("Copying and recognising", trials.size());
        InOrder<Scoreboard.Outcome> outcomes =
            InOrder.map(
                trials,
                trial -> {
                  Path file = trial.file().get();
                  return new Scoreboard.Outcome(
                      trial, Workshop.read(file, recognizer::recognize), paper.name(file));
                })) {
      for (Scoreboard.Outcome outcome : outcomes) {
        board.add(outcome);
        progress.advance(1);
      }
    }
    return board;
  }

  private void flips(Workshop workshop, List<Track> tracks, int kilobits, int paper) {
    int[] sorted =
        tracks.parallelStream()
            .mapToInt(track -> PaperRule.flippedBits(workshop, track, kilobits))
            .sorted()
            .toArray();
    double mean = IntStream.of(sorted).average().orElseThrow();
    int median = sorted[sorted.length / 2];
    output.result(
        String.format(
            Locale.ROOT,
            "LAME at %d kbit/s flips %.0f of 4,096 bits on average (median %d). The paper has %d.",
            kilobits,
            mean,
            median,
            paper),
        json -> {
          json.writeNumberField("lame_kilobits", kilobits);
          json.writeNumberField("mean_flipped_bits", mean);
          json.writeNumberField("median_flipped_bits", median);
        });
  }
}
