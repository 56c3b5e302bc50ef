package org.soundtoll.bench.audio;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.soundtoll.bench.audio.Workshop.Track;
import org.soundtoll.daemon.cli.ConfigOption;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.fingerprint.AudioInput;
import org.soundtoll.fingerprint.MemoryBudget;
import org.soundtoll.fingerprint.Recording;
import org.soundtoll.search.Catalog;
import org.soundtoll.search.Recognition;
import org.soundtoll.search.Recognizer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code soundtoll bench cost}. */
@Command(
    name = "cost",
    description =
        "Set the processor time to recognise 4-minute MP3s beside what mpg123 takes to decode"
            + " them, and weigh a transfer's memory. Needs Linux, ffmpeg, lame and mpg123.")
public final class CostCommand implements Callable<Integer> {
  private static final int SECONDS = 240;
  private static final int FILES = 5;
  private static final int WARM_UP_ROUNDS = 30;
  private static final int ROUNDS = 5;
  private static final int MILLIS_PER_TICK = 10;

  @Mixin private Output output;
  @Mixin private ConfigOption unused;

  @Mixin private Workshop.Options folders;

  @Override
  public Integer call() throws IOException {
    List<Track> known = new ArrayList<>();
    List<Track> strangers = new ArrayList<>();
    for (Track track : Workshop.tracks(folders.music, SECONDS)) {
      (known.size() == strangers.size() ? known : strangers).add(track);
    }
    if (strangers.isEmpty()) {
      throw new IOException(folders.music + " needs two tracks of 4 minutes or more");
    }
    try (Workshop workshop = new Workshop(folders.work);
        Catalog catalog = workshop.catalog(known)) {
      Recognizer recognizer = new Recognizer(catalog);
      List<Path> matching = copies(workshop, known);
      List<Path> unknown = copies(workshop, strangers);
      for (int round = 0; round < WARM_UP_ROUNDS; round++) {
        recognize(recognizer, matching);
        recognize(recognizer, unknown);
      }
      compare("match", recognizer, matching);
      compare("stranger", recognizer, unknown);
      List<Path> all = new ArrayList<>(matching);
      all.addAll(unknown);
      weigh(recognizer, all, 1);
      weigh(recognizer, all, 10);
    }
    return Failures.DONE;
  }

  private static List<Path> copies(Workshop workshop, List<Track> tracks) {
    int count = Math.min(FILES, tracks.size());
    List<Path> copies = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      copies.add(workshop.copy(tracks.get(i * tracks.size() / count), Form.MP3_128, SECONDS));
    }
    return copies;
  }

  /** Returns how many files matched. */
  private static long recognize(Recognizer recognizer, List<Path> files) {
    return files.stream()
        .map(file -> Workshop.read(file, recognizer::recognize).getFirst())
        .filter(Recognition.Match.class::isInstance)
        .count();
  }

  private void compare(String kind, Recognizer recognizer, List<Path> files) throws IOException {
    List<String> mpg123 = new ArrayList<>(List.of("mpg123", "-q", "-t"));
    files.forEach(file -> mpg123.add(file.toAbsolutePath().toString()));
    long matched = recognize(recognizer, files);
    long ourNanos = 0;
    long ticksBefore = childTicks();
    for (int round = 0; round < ROUNDS; round++) {
      long began = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
      recognize(recognizer, files);
      ourNanos += ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - began;
      Tools.run(mpg123);
    }
    double runs = ROUNDS * (double) files.size();
    double ours = ourNanos / 1e6 / runs;
    double theirs = (childTicks() - ticksBefore) * MILLIS_PER_TICK / runs;
    output.result(
        String.format(
            Locale.ROOT,
            "%-9s %5.1f ms, mpg123 %5.1f ms: %.3f of it (%d of %d files matched)",
            kind + ":",
            ours,
            theirs,
            ours / theirs,
            matched,
            files.size()),
        json -> {
          json.writeStringField("case", kind);
          json.writeNumberField("cpu_ms", ours);
          json.writeNumberField("mpg123_cpu_ms", theirs);
          json.writeNumberField("files", files.size());
          json.writeNumberField("matched", matched);
        });
  }

  /** User and system time of the children that have ended: fields 16 and 17 of proc_pid_stat(5). */
  private static long childTicks() throws IOException {
    String stat = Files.readString(Path.of("/proc/self/stat"));
    String[] fromThird = stat.substring(stat.lastIndexOf(')') + 2).split(" ");
    return Long.parseLong(fromThird[13]) + Long.parseLong(fromThird[14]);
  }

  /** The most heap that is live at eight points of one transfer of several files end to end. */
  private void weigh(Recognizer recognizer, List<Path> files, int count) throws IOException {
    ByteArrayInputStream in = new ByteArrayInputStream(join(files, count));
    int step = in.available() / 8;
    long idle = liveBytes();
    long[] most = {0};
    AudioInput input =
        (into, offset, length) -> {
          int before = in.available();
          int read = in.read(into, offset, length);
          if (before / step != in.available() / step) {
            most[0] = Math.max(most[0], liveBytes() - idle);
          }
          return read;
        };
    try (Recording recording = Recording.open(input, MemoryBudget.unlimited())) {
      recognizer.recognize(recording);
    }
    int minutes = count * SECONDS / 60;
    output.result(
        String.format(Locale.ROOT, "%2d minutes hold at most %,d KiB", minutes, most[0] >> 10),
        json -> {
          json.writeNumberField("minutes", minutes);
          json.writeNumberField("live_bytes", most[0]);
        });
  }

  private static byte[] join(List<Path> files, int count) throws IOException {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    for (int i = 0; i < count; i++) {
      Files.copy(files.get(i % files.size()), joined);
    }
    return joined.toByteArray();
  }

  private static long liveBytes() {
    System.gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getCollectionUsage() != null)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }
}
