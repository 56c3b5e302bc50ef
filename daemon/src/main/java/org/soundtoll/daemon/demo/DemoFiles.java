package org.soundtoll.daemon.demo;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.List;
import org.soundtoll.protocol.synthetic.PcapWriter;
import org.soundtoll.protocol.synthetic.TcpConversation;

/**
 * Lays out the demo. Its music was made by {@code scripts/demo-music.py}. The copies on the wire
 * are other encodings than those in the catalogue, as they would be in real traffic.
 */
final class DemoFiles {
  private static final String MANIFEST = "catalogue.csv";
  private static final List<String> MASTERS =
      List.of("copper-wire.mp3", "night-packets.mp3", "slow-start.mp3");

  private DemoFiles() {}

  /** Returns the manifest. */
  static Path writeCatalogue(Path folder) throws IOException {
    for (String name : MASTERS) {
      Files.write(folder.resolve(name), resource(name));
    }
    return Files.write(folder.resolve(MANIFEST), resource(MANIFEST));
  }

  static Path writeCapture(Path folder) throws IOException {
    Path file = folder.resolve("capture.pcap");
    Instant start = Instant.now().truncatedTo(ChronoUnit.SECONDS).minusSeconds(60);
    try (PcapWriter pcap =
        new PcapWriter(Files.newOutputStream(file), start, Duration.ofMillis(1))) {
      download(pcap, "192.0.2.17", resource("copy-of-copper-wire.mp3"));
      pcap.pause(Duration.ofSeconds(10));
      mail(pcap, resource("copy-of-night-packets.mp3"));
      pcap.pause(Duration.ofSeconds(10));
      download(pcap, "192.0.2.23", resource("stranger.mp3"));
    }
    return file;
  }

  private static void download(PcapWriter pcap, String client, byte[] song) {
    TcpConversation tcp = new TcpConversation(client, 50_412, "198.51.100.8", 80, pcap).open();
    tcp.client().send("GET /file HTTP/1.1\r\nHost: files.example\r\n\r\n");
    tcp.server().send("HTTP/1.1 200 OK\r\nContent-Length: " + song.length + "\r\n\r\n").send(song);
    tcp.close();
  }

  private static void mail(PcapWriter pcap, byte[] song) {
    String message =
        """
        Content-Type: multipart/mixed; boundary=part

        --part

        Listen to this.
        --part
        Content-Type: application/octet-stream
        Content-Transfer-Encoding: base64

        %s
        --part--
        ."""
            .replace("\n", "\r\n")
            .formatted(Base64.getMimeEncoder().encodeToString(song));
    TcpConversation tcp =
        new TcpConversation("192.0.2.40", 41_870, "203.0.113.25", 25, pcap).open();
    tcp.server().send("220 mail.example ESMTP\r\n");
    exchange(tcp, "EHLO laptop.example", "250 mail.example");
    exchange(tcp, "MAIL FROM:<sender@example.com>", "250 OK");
    exchange(tcp, "RCPT TO:<first@example.net>", "250 OK");
    exchange(tcp, "RCPT TO:<second@example.org>", "250 OK");
    exchange(tcp, "DATA", "354 Go on");
    exchange(tcp, message, "250 Queued");
    exchange(tcp, "QUIT", "221 Bye");
    tcp.close();
  }

  private static void exchange(TcpConversation tcp, String command, String reply) {
    tcp.client().send(command + "\r\n");
    tcp.server().send(reply + "\r\n");
  }

  private static byte[] resource(String name) throws IOException {
    try (InputStream in = DemoFiles.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new NoSuchFileException(name);
      }
      return in.readAllBytes();
    }
  }
}
