package org.soundtoll.bench.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.soundtoll.protocol.packet.Segment;
import org.soundtoll.protocol.synthetic.TcpConversation;

/** Traffic that is made to exhaust memory, in numbered steps. It only ever goes into a pipe. */
enum Flood {
  /** Each step opens a flow, and leaves it in the middle of a request. */
  OPEN_FLOWS(1_000_000),
  /** Each step is a SYN from a new address. */
  SYN(3_000_000),
  /** Each step adds a packet to a header that never ends, in one of 500 flows. */
  ENDLESS_HEADERS(500_000),
  /** Each step adds a packet behind a hole that is never filled, in one of 5,000 flows. */
  GAPS(500_000),
  /** Each step is the second fragment of a new packet. */
  FRAGMENTS(500_000),
  /** Each step fetches the tail of a new object. */
  RANGES(50_000),
  /** Each step fetches 256 MiB of silent WAV, gzipped twice or in a ZIP in a ZIP. */
  BOMBS(200);

  private static final String GET = "GET / HTTP/1.1\r\nHost: flood.example\r\n\r\n";
  private static final String FILLER = "x".repeat(1400);
  private static final int BOMB_MEBIBYTES = 256;
  private static final int IPV4_FRAGMENT_FIELD = 20;

  final int steps;

  Flood(int steps) {
    this.steps = steps;
  }

  /** What takes each step. */
  IntConsumer start(Consumer<byte[]> frames) throws IOException {
    return switch (this) {
      case OPEN_FLOWS -> step -> flow(step, frames).open().client().send("GET / HTTP/1.1\r\nX: ");
      case SYN -> step -> flow(step, frames).client().segment(Segment.SYN, new byte[0], 0, 0);
      case ENDLESS_HEADERS -> endlessHeaders(frames);
      case GAPS -> gaps(frames);
      case FRAGMENTS ->
          step -> flow(step, frame -> frames.accept(asFragment(frame))).client().send(FILLER);
      case RANGES ->
          step ->
              fetch(
                  flow(step, frames),
                  "206 Partial Content\r\nContent-Range: bytes 9-14008/99999",
                  FILLER.repeat(10));
      case BOMBS -> {
        String zipped = bomb(true);
        String gzipped = bomb(false);
        yield step ->
            fetch(
                flow(step, frames),
                step % 2 == 0 ? "200 OK" : "200 OK\r\nContent-Encoding: gzip, gzip",
                step % 2 == 0 ? zipped : gzipped);
      }
    };
  }

  private static IntConsumer endlessHeaders(Consumer<byte[]> frames) {
    List<TcpConversation> flows = new ArrayList<>();
    for (int i = 0; i < 500; i++) {
      flows.add(flow(i, frames).open());
      flows.getLast().client().send("GET / HTTP/1.1\r\n");
    }
    // Half send one endless line, and half endless lines.
    return step ->
        flows.get(step % 500).client().send(step % 2 == 0 ? FILLER : "Host: " + FILLER + "\r\n");
  }

  private static IntConsumer gaps(Consumer<byte[]> frames) {
    List<TcpConversation> flows = new ArrayList<>();
    boolean[] filling = {false};
    for (int i = 0; i < 5000; i++) {
      // Once it fills, the receiver's acknowledgements are left out: it is stuck at the hole.
      flows.add(flow(i, frame -> pass(frame, !filling[0] || frame.length > 100, frames)).open());
      flows.getLast().client().send(GET);
      flows.getLast().server().sequence(1);
    }
    filling[0] = true;
    return step -> flows.get(step % 5000).server().send(FILLER);
  }

  private static void pass(byte[] frame, boolean seen, Consumer<byte[]> frames) {
    if (seen) {
      frames.accept(frame);
    }
  }

  private static TcpConversation flow(int number, Consumer<byte[]> frames) {
    TcpConversation tcp =
        new TcpConversation(WebTraffic.client(number), 50_000, "198.19.0.1", 80, frames);
    tcp.server().sequence(-1000);
    return tcp;
  }

  private static void fetch(TcpConversation tcp, String status, String body) {
    tcp.open().client().send(GET);
    tcp.server()
        .send("HTTP/1.1 " + status + "\r\nContent-Length: " + body.length() + "\r\n\r\n" + body);
    tcp.close();
  }

  private static byte[] asFragment(byte[] frame) {
    return ByteBuffer.wrap(frame).putShort(IPV4_FRAGMENT_FIELD, (short) 0x2100).array();
  }

  private static String bomb(boolean zip) throws IOException {
    ByteBuffer header = ByteBuffer.allocate(44).order(ByteOrder.LITTLE_ENDIAN);
    header.put("RIFF\377\377\377\177WAVEfmt ".getBytes(ISO_8859_1)).putInt(16);
    header.putShort((short) 1).putShort((short) 2).putInt(44_100).putInt(4 * 44_100);
    header.putShort((short) 4).putShort((short) 16).put("data".getBytes(ISO_8859_1));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = compressing(zip, compressing(zip, bytes))) {
      out.write(header.putInt(BOMB_MEBIBYTES << 20).array());
      byte[] silence = new byte[1 << 20];
      for (int i = 0; i < BOMB_MEBIBYTES; i++) {
        out.write(silence);
      }
    }
    return bytes.toString(ISO_8859_1);
  }

  private static OutputStream compressing(boolean zip, OutputStream out) throws IOException {
    if (!zip) {
      return new GZIPOutputStream(out);
    }
    ZipOutputStream archive = new ZipOutputStream(out);
    archive.putNextEntry(new ZipEntry("member"));
    return archive;
  }
}
