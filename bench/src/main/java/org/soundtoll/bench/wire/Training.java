package org.soundtoll.bench.wire;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.soundtoll.bench.wire.Library.Song;
import org.soundtoll.daemon.cli.SoundtollCommand;

/**
 * The rehearsal that scripts/aot-cache.sh records: the demo, then enough web traffic with the
 * demo's music for the JVM to learn which methods are hot.
 */
public final class Training {
  private static final long BYTES = 300_000_000;
  private static final int FLOWS = 4000;

  private Training() {}

  public static void main(String[] args) throws IOException {
    Path folder = Files.createTempDirectory("soundtoll");
    try {
      run("demo", "--keep", folder.toString());
      List<Song> songs = new ArrayList<>();
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.filter(file -> file.toString().endsWith(".mp3")).toList()) {
          songs.add(new Song("", Files.readAllBytes(file), true));
        }
      }
      Path capture = folder.resolve("web.pcap");
      new WebTraffic(songs, BYTES, FLOWS).write(Files.newOutputStream(capture));
      String data = folder.resolve("data").toString();
      run("replay", "--json", "--data", data, capture.toString());
      run("inspect", "--json", folder.resolve("capture.pcap").toString());
      run("identify", "--json", "--data", data, folder.resolve("slow-start.mp3").toString());
      run("ledger", "list", "--json", "--data", data);
    } finally {
      FileUtils.deleteDirectory(folder.toFile());
    }
  }

  private static void run(String... args) throws IOException {
    if (SoundtollCommand.commandLine(args).execute(args) != 0) {
      throw new IOException(args[0] + " failed");
    }
  }
}
