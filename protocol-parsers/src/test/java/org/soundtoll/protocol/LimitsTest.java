package org.soundtoll.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.soundtoll.protocol.WebDialogues.A;
import static org.soundtoll.protocol.WebDialogues.GET;
import static org.soundtoll.protocol.WebDialogues.ok;
import static org.soundtoll.protocol.WebDialogues.range;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.soundtoll.protocol.packet.Segment;
import org.soundtoll.protocol.synthetic.TcpConversation;

/** Each limit holds, is counted, and costs only the traffic that passes it. */
class LimitsTest {
  private static final String SONG = Bytes.random(200_000, 7);
  private static final String JUNK = Bytes.random(20_000, 8);
  private static final int ROUNDS = 40;

  /** Traffic that passes a limit, in numbered rounds. */
  record Excess(
      WireCounter limit, Object setting, WireCounter gauge, ObjIntConsumer<Mirror> round) {
    Map<String, Object> lowered() {
      Matcher wordStart = Pattern.compile("_(.)").matcher(limit.label());
      return Map.of(
          wordStart.replaceAll(start -> start.group(1).toUpperCase(Locale.ROOT)), setting);
    }

    @Override
    public String toString() {
      return limit.label();
    }
  }

  static List<Excess> floods() {
    return List.of(
        new Excess(WireCounter.MAX_FLOWS, 20, WireCounter.OPEN_FLOWS, LimitsTest::synFlood),
        new Excess(WireCounter.MAX_FLOWS, 20, WireCounter.OPEN_FLOWS, LimitsTest::openRequests),
        new Excess(
            WireCounter.MAX_PARSER_BYTES,
            50_000L,
            WireCounter.PARSER_BYTES,
            LimitsTest::openRequests),
        new Excess(
            WireCounter.MAX_REASSEMBLY_BYTES,
            99_000L,
            WireCounter.REASSEMBLY_BYTES,
            LimitsTest::hole),
        new Excess(WireCounter.MAX_FLOW_REASSEMBLY_BYTES, 9000L, null, LimitsTest::hole),
        new Excess(
            WireCounter.MAX_FRAGMENT_BYTES,
            5000L,
            WireCounter.FRAGMENT_BYTES,
            (mirror, round) ->
                mirror.accept(Frames.fragments(synFrame(round, JUNK), round, 1000).get(1))),
        new Excess(WireCounter.MAX_JOIN_BYTES, 99_000L, WireCounter.JOIN_BYTES, LimitsTest::tail),
        new Excess(WireCounter.MAX_OBJECT_JOIN_BYTES, 9000L, null, LimitsTest::tail),
        new Excess(WireCounter.MAX_JOINED_OBJECTS, 5, null, LimitsTest::tail),
        new Excess(
            WireCounter.MAX_PENDING_RANGES,
            5,
            null,
            (mirror, round) -> respond(mirror, range(JUNK, 10 * round + 5, 10 * round + 9))));
  }

  static List<Excess> messages() {
    String zip = Bytes.zip(ZipEntry.STORED, Bytes.zip(ZipEntry.STORED, A));
    String nested = "Content-Type: message/rfc822\r\n\r\n".repeat(4) + "\r\nHello\r\n";
    return List.of(
        response(WireCounter.MAX_HEADER_BYTES, 2000, ok(A, "Set-Cookie: " + "x".repeat(2000))),
        response(WireCounter.MAX_ARCHIVE_DEPTH, 1, ok(zip)),
        response(WireCounter.MAX_PARTS, 2, ok(Bytes.zip(ZipEntry.STORED, A, A, A))),
        response(
            WireCounter.MAX_DECOMPRESSOR_BYTES, 9L, ok(Bytes.zstd(JUNK), "Content-Encoding: zstd")),
        new Excess(
            WireCounter.MAX_PENDING_REQUESTS,
            5,
            null,
            (mirror, _) -> mirror.connect(80).client().send(GET.repeat(6))),
        new Excess(
            WireCounter.MAX_MIME_DEPTH,
            3,
            null,
            (mirror, round) ->
                MailDialogues.mailed(MailDialogues.greeted(""), nested)
                    .play(2000 + round, 1, (_, _) -> 1400, mirror)));
  }

  @ParameterizedTest
  @MethodSource({"floods", "messages"})
  void aDownloadBesideTheExcessIsWhole(Excess excess) {
    downloadBeside(excess, excess.lowered(), excess.lowered());
    downloadBeside(excess, Map.of(), Map.of());
  }

  @ParameterizedTest
  @MethodSource({"floods", "messages"})
  void aLimitIsLoweredAndRaisedWhileADownloadIsOpen(Excess excess) {
    downloadBeside(excess, Map.of(), excess.lowered());
    downloadBeside(excess, excess.lowered(), Map.of());
  }

  private static void downloadBeside(
      Excess excess, Map<String, Object> atStart, Map<String, Object> later) {
    boolean lowered = !later.isEmpty();
    Mirror mirror = new Mirror(atStart);
    TcpConversation download = mirror.connect(80);
    download.client().send(GET);
    download.server().send("HTTP/1.0 200 OK\r\n\r\n");
    if (!later.equals(atStart)) {
      mirror.reconfigure(later);
    }
    for (int round = 0; round < ROUNDS; round++) {
      download.server().send(SONG.substring(round * 5000, (round + 1) * 5000));
      excess.round.accept(mirror, round);
      if (lowered && excess.gauge != null) {
        assertThat(mirror.count(excess.gauge))
            .isLessThanOrEqualTo(((Number) excess.setting).longValue());
      }
    }
    download.close();

    assertThat(mirror.contents().contains(SONG)).as("the download is whole").isTrue();
    assertThat(mirror.count(excess.limit) > 0).as("the limit was reached").isEqualTo(lowered);
  }

  @Test
  void aFlowTableShrinksToALoweredLimit() {
    Mirror mirror = new Mirror();
    synFlood(mirror, 0);
    mirror.reconfigure(Map.of("maxFlows", 20));
    mirror.connect(80);

    assertThat(mirror.count(WireCounter.OPEN_FLOWS)).isEqualTo(20);
  }

  @Test
  void aBombIsCutOffWhateverItsCodingAndNesting() {
    String zeros = "\000".repeat(12 << 20);
    for (String bomb :
        List.of(
            ok(Bytes.gzip(zeros), "Content-Encoding: gzip"),
            ok(Bytes.zstd(zeros), "Content-Encoding: zstd"),
            ok(Bytes.zip(ZipEntry.DEFLATED, Bytes.zip(ZipEntry.DEFLATED, zeros))))) {
      Mirror mirror = new Mirror();
      respond(mirror, bomb);

      assertThat(mirror.contents()).map(String::length).allMatch(length -> length < 8 << 20);
      assertThat(mirror.count(WireCounter.MAX_EXPANSION_RATIO)).isPositive();
    }
  }

  @Test
  void manySmallBombsShareOneAllowance() {
    Mirror mirror = new Mirror();
    respond(mirror, ok(Bytes.zstd("\000".repeat(3 << 20)), "Content-Encoding: zstd").repeat(60));

    assertThat(mirror.contents().stream().mapToLong(String::length).sum())
        .isBetween(60L << 20, 70L << 20);
    assertThat(mirror.count(WireCounter.MAX_EXPANSION_RATIO)).isPositive();
  }

  @Test
  void aZstandardWindowIsChargedAsItFillsWhateverTheFirstFrameSaid() {
    Mirror mirror = new Mirror(Map.of("maxDecompressorBytes", 1L << 20));
    String frames = Bytes.zstd("small") + Bytes.zstd(Bytes.random(4 << 20, 1));
    respond(mirror, ok(frames, "Content-Encoding: zstd"));

    assertThat(mirror.only().end.whole()).isFalse();
    assertThat(mirror.count(WireCounter.MAX_DECOMPRESSOR_BYTES)).isEqualTo(1);
  }

  @Test
  void largeHeadersAndManyLongCodedBodiesAtOnceAreWithinTheDefaults() {
    Mirror mirror = new Mirror();
    List<TcpConversation> flows = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      flows.add(mirror.connect(80));
      flows.getLast().client().send("GET / HTTP/1.1\r\nCookie: " + "c".repeat(99_000) + "\r\n\r\n");
    }
    List<String> responses =
        List.of(
            ok(Bytes.zstd(SONG), "Content-Encoding: zstd"),
            ok(Bytes.brotli(SONG), "Content-Encoding: br"));
    for (int half = 0; half < 2; half++) {
      for (int i = 0; i < flows.size(); i++) {
        String response = responses.get(i % 2);
        flows
            .get(i)
            .server()
            .send(half == 0 ? response.substring(0, 99_000) : response.substring(99_000));
      }
    }

    assertThat(mirror.contents()).map(SONG::equals).hasSize(40).containsOnly(true);
  }

  @Test
  void aPacketOfAnUnwantedOrEncryptedFlowAllocatesNothing() {
    for (String start :
        List.of("HTTP/1.1 200 OK\r\nContent-Length: 9999999\r\n\r\n", "SSH-2.0-x")) {
      List<byte[]> frames =
          new Dialogue(Carrier.HTTP, "").server(start + SONG.repeat(10)).frames(100);
      ByteBuffer packet = ByteBuffer.allocateDirect(200);
      WireEngine engine =
          WireEngine.replay(Mirror.options(Map.of()), t -> new Received(t, _ -> false, _ -> {}));
      ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
      long before = 0;
      for (int i = 0; i < frames.size() - 3; i++) {
        before = i == 1000 ? threads.getCurrentThreadAllocatedBytes() : before;
        byte[] frame = frames.get(i);
        engine
            .input(0)
            .packet(PacketInput.ETHERNET, 1, packet.put(0, frame), 0, frame.length, frame.length);
      }

      assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(frames.size());
      engine.close();
    }
  }

  @Test
  void silenceEndsAFlowAndItsObject() {
    Mirror mirror = new Mirror(Map.of("idleTimeout", Duration.ofSeconds(30)));
    mirror.connect(80).server().send("HTTP/1.0 200 OK\r\n\r\n" + JUNK);
    mirror.pause(Duration.ofSeconds(29));
    assertThat(mirror.count(WireCounter.OPEN_FLOWS)).isEqualTo(1);

    mirror.pause(Duration.ofSeconds(2));

    assertThat(mirror.count(WireCounter.OPEN_FLOWS)).isZero();
    assertThat(mirror.only().end.whole()).isFalse();
  }

  @Test
  void anEncryptedFlowIsCountedAndCostsNoParser() {
    for (String hello : List.of("\026\003\001\002\000\001", "SSH-2.0-OpenSSH\r\n")) {
      Mirror mirror = new Mirror();
      TcpConversation tcp = mirror.connect(80);
      tcp.client().send(hello);
      tcp.server().send(ok(JUNK));

      assertThat(mirror.count(WireCounter.PARSER_BYTES)).isZero();
      assertThat(mirror.objects()).isEmpty();
      assertThat(mirror.count(WireCounter.ENCRYPTED_FLOWS)).isEqualTo(1);
      assertThat(mirror.count(WireCounter.ENCRYPTED_BYTES)).isGreaterThan(JUNK.length());
    }
  }

  private static Excess response(WireCounter limit, Object setting, String response) {
    return new Excess(limit, setting, null, (mirror, _) -> respond(mirror, response));
  }

  private static void respond(Mirror mirror, String response) {
    TcpConversation tcp = mirror.connect(80);
    tcp.client().send(GET);
    tcp.server().send(response);
    tcp.close();
  }

  private static byte[] synFrame(int port, String payload) {
    List<byte[]> frames = new ArrayList<>();
    new TcpConversation("203.0.113.1", port, Mirror.SERVER, 80, frames::add)
        .client()
        .segment(Segment.SYN, Bytes.of(payload), 0, payload.length());
    return frames.getFirst();
  }

  private static void synFlood(Mirror mirror, int round) {
    for (int i = 0; i < 100; i++) {
      mirror.accept(synFrame(100 * round + i, ""));
    }
  }

  private static void openRequests(Mirror mirror, int round) {
    for (int i = 0; i < 10; i++) {
      mirror.connect(80).client().send("GET / HTTP/1.1\r\nX: " + round);
    }
  }

  /** The receiver is not seen to acknowledge what follows the hole. */
  private static void hole(Mirror mirror, int round) {
    List<byte[]> frames = new ArrayList<>();
    WebDialogues.download("", ok(JUNK)).play(2000 + round, 1, (_, _) -> 1400, frames::add);
    frames.subList(5, frames.size()).removeIf(frame -> frame.length < 100);
    frames.remove(5);
    frames.forEach(mirror);
  }

  private static void tail(Mirror mirror, int round) {
    respond(mirror, range(JUNK + "x".repeat(round), 1, JUNK.length()));
  }
}
