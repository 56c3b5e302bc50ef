package org.soundtoll.acceptance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.soundtoll.protocol.synthetic.PcapWriter;
import org.soundtoll.protocol.synthetic.TcpConversation;

/** The demo's music, for tests of what comes after recognition. */
final class Demo {
  static final Path FILES = Run.ROOT.resolve("daemon/src/main/resources/org/soundtoll/daemon/demo");
  static final Path MANIFEST = FILES.resolve("catalogue.csv");
  static final List<String> TRACKS = List.of("copper-wire", "night-packets");

  private static Path loaded;

  private Demo() {}

  /** Makes a data directory that holds the catalogue and nothing else. */
  static synchronized Path data(Path directory) throws Exception {
    if (loaded == null) {
      Path fresh = Files.createTempDirectory(Run.ROOT.resolve("acceptance/target"), "demo");
      Run.soundtoll("catalog", "add", "--data", fresh, "--manifest", MANIFEST).exits(0);
      loaded = fresh;
    }
    Run.tool("cp", "-rT", loaded, directory);
    return directory;
  }

  static Path copyOf(String track) {
    return FILES.resolve("copy-of-" + track + ".mp3");
  }

  /** Writes a capture in which 192.0.2.1 and each following host download both tracks. */
  static Path downloads(Path file, int hosts) throws IOException {
    Instant start = Instant.now().minusSeconds(600);
    try (PcapWriter pcap =
        new PcapWriter(Files.newOutputStream(file), start, Duration.ofMillis(1))) {
      for (int i = 0; i < 2 * hosts; i++) {
        byte[] song = Files.readAllBytes(copyOf(TRACKS.get(i % 2)));
        TcpConversation tcp =
            new TcpConversation("192.0.2." + (1 + i / 2), 50_000 + i, "198.51.100.8", 80, pcap)
                .open();
        tcp.client().send("GET / HTTP/1.1\r\nHost: files.example\r\n\r\n");
        tcp.server()
            .send("HTTP/1.1 200 OK\r\nContent-Length: " + song.length + "\r\n\r\n")
            .send(song);
        tcp.close();
      }
    }
    return file;
  }
}
