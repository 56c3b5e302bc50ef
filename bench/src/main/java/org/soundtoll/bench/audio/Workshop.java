package org.soundtoll.bench.audio;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.InOrder;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.fingerprint.AudioInput;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.MemoryBudget;
import org.soundtoll.fingerprint.Recording;
import org.soundtoll.search.Catalog;
import org.soundtoll.search.CatalogWriter;
import org.soundtoll.search.SearchOptions;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The folder where copies are made. One that the user names is kept, and spares the next run. */
final class Workshop implements AutoCloseable {
  static final String WAV = " -vn -ar 44100 -ac 2 -c:a pcm_s16le OUT";
  static final int EXCERPT_SECONDS = 20;

  /** A file of music. Its id is its path in the folder. */
  record Track(String id, Path file, double seconds) {}

  /** The folders, on the command line. */
  static final class Options {
    @Parameters(paramLabel = "DIR", description = "A folder of music.")
    Path music;

    @Option(
        names = "--work",
        paramLabel = "DIR",
        description = "Keep the copies here, and reuse them.")
    @Nullable Path work;
  }

  /** Something done with a recording. */
  @FunctionalInterface
  interface Use<T> {
    T on(Recording recording) throws IOException;
  }

  private final Path folder;
  private final boolean temporary;

  Workshop(@Nullable Path kept) throws IOException {
    temporary = kept == null;
    folder = kept == null ? Files.createTempDirectory("soundtoll") : Files.createDirectories(kept);
  }

  static <T> T read(Path file, Use<T> use) {
    try (InputStream in = Files.newInputStream(file);
        Recording recording = Recording.open(AudioInput.of(in), MemoryBudget.unlimited())) {
      return use.on(recording);
    } catch (IOException e) {
      throw new UncheckedIOException(new IOException(Failures.describe(file, e), e));
    }
  }

  /** The audio in a folder that is at least this long, by name. */
  static List<Track> tracks(Path music, double minSeconds) throws IOException {
    try (Stream<Path> files = Files.walk(music.toRealPath())) {
      Path root = music.toRealPath();
      return files
          .filter(file -> Files.isRegularFile(file) && !file.toFile().isHidden())
          .sorted()
          .map(file -> new Track(root.relativize(file).toString(), file, seconds(file)))
          .filter(track -> track.seconds() >= minSeconds)
          .toList();
    }
  }

  private static double seconds(Path file) {
    try {
      return read(
          file,
          recording -> {
            recording.reach(Long.MAX_VALUE);
            return Hifp.seconds(recording.length());
          });
    } catch (UncheckedIOException e) {
      Output.warn("skipping " + Failures.describe(Objects.requireNonNull(e.getCause())));
      return 0;
    }
  }

  /** A catalogue of exactly these tracks, whole. */
  Catalog catalog(List<Track> tracks) throws IOException {
    String name = "catalog-" + Integer.toHexString(tracks.toString().hashCode());
    Catalog catalog = Catalog.open(folder.resolve(name), SearchOptions.defaults());
    CatalogWriter writer = catalog.writer();
    List<Track> missing = tracks.stream().filter(track -> !catalog.contains(track.id())).toList();
    try (InOrder<Runnable> puts =
        InOrder.map(
            missing,
            track -> {
              var fingerprint = read(track.file(), Recording::fingerprint);
              return () -> writer.put(track.id(), "", fingerprint);
            })) {
      puts.forEach(Runnable::run);
    }
    writer.commit();
    return catalog;
  }

  Path place(String group, String name) {
    return folder.resolve(group.replace('/', '_')).resolve(name);
  }

  /** Part of a track as WAV. */
  Path cut(Track track, double from, double seconds) {
    String range = String.format(Locale.ROOT, "-ss %.3f -t %.3f", from, seconds);
    return Tools.make(
        place(track.id(), range.replace(" ", "") + ".wav"),
        "ffmpeg " + range + " -i IN" + WAV,
        track.file());
  }

  /** The same draw on every run. */
  Path excerpt(Track track, int draw) {
    double share = new Random(track.id().hashCode() * 31L + draw * 7919L).nextDouble();
    return cut(track, share * (track.seconds() - EXCERPT_SECONDS), EXCERPT_SECONDS);
  }

  /**
   * @param seconds how much of the track is copied, from its start
   */
  Path copy(Track track, Form form, int seconds) {
    Path copy = place(track.id(), seconds + "s-" + form.file());
    if (Files.exists(copy)) {
      return copy;
    }
    Path source = form == Form.EXCERPT ? excerpt(track, 0) : cut(track, 0, seconds);
    return Tools.make(copy, form.command(), source);
  }

  @Override
  public void close() throws IOException {
    if (temporary) {
      FileUtils.deleteDirectory(folder.toFile());
    }
  }
}
