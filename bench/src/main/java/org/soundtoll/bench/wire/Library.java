package org.soundtoll.bench.wire;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;
import org.soundtoll.bench.audio.Tools;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Real music as MP3s, a catalogue of every second track, and the folder that holds them. */
final class Library implements AutoCloseable {
  /** Smaller files are jingles, and may be too short to name. */
  private static final long MIN_SOURCE_BYTES = 500_000;

  record Song(String id, byte[] mp3, boolean catalogued) {}

  @Parameters(paramLabel = "DIR", description = "A folder of music.")
  private Path music;

  @Option(
      names = "--work",
      paramLabel = "DIR",
      description = "Keep the MP3s, the catalogue and the capture here, and reuse them.")
  private @Nullable Path kept;

  @Option(
      names = "--songs",
      paramLabel = "N",
      defaultValue = "32",
      description = "How many different songs are sent. Default: ${DEFAULT-VALUE}.")
  private int count;

  private @Nullable Path folder;

  /**
   * The checkout's {@code ./soundtoll}, so that a measurement includes all that a user waits for.
   */
  static String launcher() {
    try {
      Path jar = Path.of(Library.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      return jar.resolve("../../../soundtoll").normalize().toString();
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  Path place(String name) throws IOException {
    if (folder == null) {
      folder = kept == null ? Files.createTempDirectory("soundtoll") : kept;
    }
    return Files.createDirectories(folder.resolve(count + "-songs")).resolve(name).toAbsolutePath();
  }

  /** Whole tracks at 128 kbit/s, taken evenly from the folder. */
  List<Song> songs() throws IOException {
    List<Song> songs = new ArrayList<>();
    for (Path source : sources()) {
      String id = source.getFileName().toString().replaceFirst("\\.[^.]*$", "");
      Path mp3 =
          Tools.make(
              place(id + ".mp3"),
              "ffmpeg -i IN -vn -ar 44100 -c:a libmp3lame -b:a 128k OUT",
              source);
      songs.add(new Song(id, Files.readAllBytes(mp3), songs.size() % 2 == 0));
    }
    return songs;
  }

  /** A data directory with the catalogue and no charges. */
  String freshData() throws IOException {
    Path master = place("catalogue");
    if (!Files.exists(master)) {
      List<String> add = new ArrayList<>(List.of(launcher(), "catalog", "add", "--data"));
      add.add(place("partial").toString());
      List<Path> sources = sources();
      for (int i = 0; i < sources.size(); i += 2) {
        add.add(sources.get(i).toString());
      }
      Tools.run(add);
      Files.move(place("partial"), master);
    }
    Path data = place("data");
    FileUtils.deleteDirectory(data.toFile());
    Tools.run(List.of("cp", "-r", master.toString(), data.toString()));
    return data.toString();
  }

  @Override
  public void close() throws IOException {
    if (kept == null && folder != null) {
      FileUtils.deleteDirectory(folder.toFile());
    }
  }

  private List<Path> sources() throws IOException {
    List<Path> all;
    try (Stream<Path> files = Files.walk(music.toRealPath())) {
      all = files.filter(file -> file.toFile().length() >= MIN_SOURCE_BYTES).sorted().toList();
    }
    if (count < 2 || all.size() < count) {
      throw new IOException("--songs must be from 2 to the " + all.size() + " tracks in " + music);
    }
    List<Path> chosen = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      chosen.add(all.get(i * all.size() / count));
    }
    return chosen;
  }
}
