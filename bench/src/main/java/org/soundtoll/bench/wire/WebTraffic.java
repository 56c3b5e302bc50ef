package org.soundtoll.bench.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import org.soundtoll.bench.wire.Library.Song;
import org.soundtoll.protocol.synthetic.PcapWriter;
import org.soundtoll.protocol.synthetic.TcpConversation;

/**
 * Cleartext HTTP, the same on every run: 500 flows at a time, in bursts of up to 8 full-sized
 * packets. A flow fetches 1 to 3 objects of log-normal sizes (pictures, binaries, scripts, and
 * gzipped pages in chunks), or one MP3. A twentieth of the bytes are MP3s.
 */
final class WebTraffic {
  static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

  private static final int OPEN_FLOWS = 500;
  private static final int SEGMENT_BYTES = 1460;
  private static final int POOL_BYTES = 16 << 20;
  private static final double MUSIC_SHARE = 0.05;

  /** What headers and acknowledgements add to a payload in the file. */
  private static final double OVERHEAD = 1.08;

  private record Plan(String client, @Nullable Song song, long bytes) {}

  /** Bytes that one end has yet to send. */
  private static final class Run {
    final boolean fromClient;
    final byte[] bytes;
    int at;

    Run(boolean fromClient, byte[] bytes) {
      this.fromClient = fromClient;
      this.bytes = bytes;
    }
  }

  private record Flow(TcpConversation tcp, ArrayDeque<Run> runs) {}

  private final Random random = new Random(1);
  private final List<Plan> plans = new ArrayList<>();
  private final long bytes;
  private final byte[] noise = new byte[POOL_BYTES];
  private final byte[] text = new byte[POOL_BYTES];
  private final List<byte[]> pages = new ArrayList<>();

  WebTraffic(List<Song> songs, long bytes, int flows) {
    this.bytes = bytes;
    long musicBytes = 0;
    while (musicBytes < bytes * MUSIC_SHARE) {
      Song song = songs.get(plans.size() % songs.size());
      plans.add(new Plan(client(plans.size()), song, 0));
      musicBytes += song.mp3().length;
    }
    double[] weights = new double[Math.max(0, flows - plans.size())];
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      weights[i] = Math.exp(1.3 * random.nextGaussian());
      sum += weights[i];
    }
    for (double weight : weights) {
      long share = (long) ((bytes / OVERHEAD - musicBytes) * weight / sum);
      plans.add(new Plan(client(plans.size()), null, share));
    }
    Collections.shuffle(plans, random);
  }

  static String client(int number) {
    return "10." + (number >> 16 & 0xff) + "." + (number >> 8 & 0xff) + "." + (number & 0xff);
  }

  /** The matches that are due, in the form of {@link Measured#matches}. */
  List<String> due() {
    List<String> due = new ArrayList<>();
    for (Plan plan : plans) {
      if (plan.song != null && plan.song.catalogued()) {
        due.add(plan.client + " " + plan.song.id());
      }
    }
    return due;
  }

  /** The traffic as a file, unless an earlier run left it. */
  Path capture(Library library) throws IOException {
    Path file = library.place("web-" + bytes + "-" + plans.size() + ".pcap");
    if (!Files.exists(file)) {
      Path partial = library.place("partial.pcap");
      write(Files.newOutputStream(partial));
      Files.move(partial, file);
    }
    return file;
  }

  /** Closes the stream. The packets are stamped as on a link at about 1 Gbit/s. */
  void write(OutputStream out) throws IOException {
    fillPools();
    try (PcapWriter pcap = new PcapWriter(out, START, Duration.ofNanos(8000))) {
      List<Flow> open = new ArrayList<>();
      for (int next = 0; next < plans.size() || !open.isEmpty(); ) {
        if (next < plans.size() && open.size() < OPEN_FLOWS) {
          open.add(start(plans.get(next++), pcap));
        }
        int chosen = random.nextInt(open.size());
        if (!sendBurst(open.get(chosen))) {
          open.remove(chosen).tcp.close();
        }
      }
    }
  }

  private boolean sendBurst(Flow flow) {
    Run run = flow.runs.getFirst();
    int length = Math.min(run.bytes.length - run.at, (1 + random.nextInt(8)) * SEGMENT_BYTES);
    (run.fromClient ? flow.tcp.client() : flow.tcp.server()).send(run.bytes, run.at, length);
    run.at += length;
    if (run.at == run.bytes.length) {
      flow.runs.removeFirst();
    }
    return !flow.runs.isEmpty();
  }

  private Flow start(Plan plan, Consumer<byte[]> frames) {
    ArrayDeque<Run> runs = new ArrayDeque<>();
    int objects = plan.song != null ? 1 : 1 + random.nextInt(3);
    for (int i = 0; i < objects; i++) {
      String request =
          ("GET /assets/" + random.nextInt(1 << 30) + " HTTP/1.1\r\nHost: www.example.org\r\n")
              + "User-Agent: Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101\r\n"
              + "Accept: */*\r\nAccept-Language: en-US,en;q=0.5\r\nAccept-Encoding: gzip, deflate\r\n"
              + ("Cookie: session=" + random.nextLong() + "\r\nConnection: keep-alive\r\n\r\n");
      runs.add(new Run(true, request.getBytes(ISO_8859_1)));
      byte[] response =
          plan.song != null
              ? response("", plan.song.mp3(), 0, plan.song.mp3().length)
              : object(Math.clamp(plan.bytes / objects, 16, POOL_BYTES - 1));
      runs.add(new Run(false, response));
    }
    String server = "198.18.0." + (1 + random.nextInt(250));
    int port = 32_768 + random.nextInt(28_000);
    TcpConversation tcp = new TcpConversation(plan.client, port, server, 80, frames);
    return new Flow(tcp.segmentBytes(SEGMENT_BYTES).open(), runs);
  }

  private byte[] object(int size) {
    int from = random.nextInt(POOL_BYTES - size);
    int kind = random.nextInt(10);
    if (kind < 3 && size >> 10 < pages.size()) {
      return pages.get(size >> 10);
    } else if (kind < 5) {
      return response("", text, from, size);
    }
    return response(kind < 7 ? "\377\330\377\340" : kind < 8 ? "\211PNG" : "", noise, from, size);
  }

  private static byte[] response(String magic, byte[] pool, int from, int size) {
    byte[] head =
        head("Content-Length: " + (magic.length() + size)).concat(magic).getBytes(ISO_8859_1);
    byte[] response = new byte[head.length + size];
    System.arraycopy(head, 0, response, 0, head.length);
    System.arraycopy(pool, from, response, head.length, size);
    return response;
  }

  private static String head(String framing) {
    return "HTTP/1.1 200 OK\r\nServer: nginx\r\nDate: Thu, 01 Jan 2026 00:00:00 GMT\r\n"
        + "Content-Type: application/octet-stream\r\nCache-Control: max-age=3600\r\n"
        + ("ETag: \"6955b900-1f3a\"\r\nConnection: keep-alive\r\n" + framing + "\r\n\r\n");
  }

  private void fillPools() throws IOException {
    random.nextBytes(noise);
    for (int at = 0; at < POOL_BYTES; ) {
      String word = Integer.toString(random.nextInt(1 + random.nextInt(4000)) * 7919, 36) + " ";
      for (int i = 0; i < word.length() && at < POOL_BYTES; i++) {
        text[at++] = (byte) word.charAt(i);
      }
    }
    for (int kibibytes = 1; kibibytes <= 64; kibibytes++) {
      ByteArrayOutputStream zipped = new ByteArrayOutputStream();
      try (GZIPOutputStream gzip = new GZIPOutputStream(zipped)) {
        gzip.write("<!DOCTYPE html>".getBytes(ISO_8859_1));
        gzip.write(text, random.nextInt(POOL_BYTES / 2), kibibytes * 2200);
      }
      String body = zipped.toString(ISO_8859_1);
      StringBuilder page =
          new StringBuilder(head("Content-Encoding: gzip\r\nTransfer-Encoding: chunked"));
      for (int at = 0; at < body.length(); at += 8192) {
        String chunk = body.substring(at, Math.min(body.length(), at + 8192));
        page.append(Integer.toHexString(chunk.length())).append("\r\n" + chunk + "\r\n");
      }
      pages.add(page.append("0\r\n\r\n").toString().getBytes(ISO_8859_1));
    }
  }
}
