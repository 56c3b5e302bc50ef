package org.soundtoll.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.soundtoll.protocol.WebDialogues.A;
import static org.soundtoll.protocol.WebDialogues.B;
import static org.soundtoll.protocol.WebDialogues.GET;
import static org.soundtoll.protocol.WebDialogues.download;
import static org.soundtoll.protocol.WebDialogues.ok;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.soundtoll.protocol.packet.Segment;
import org.soundtoll.protocol.synthetic.TcpConversation;

/** What a mirror port does to traffic, and what that means for delivery. */
class DamageTest {
  private static final String SONG = Bytes.random(100_000, 7);
  private static final int SEGMENT = 1400;

  /** Carriers of one long object, which any one lost packet must leave almost whole. */
  static List<Dialogue> carriers() {
    String message = MailDialogues.message(SONG);
    StringBuilder frames = new StringBuilder(WebDialogues.frame(1, 4, 1, "\210"));
    StringBuilder blocks = new StringBuilder();
    StringBuilder radio = new StringBuilder("ICY 200 OK\r\nicy-metaint: 8192\r\n\r\n");
    Dialogue chunks = MailDialogues.addressed(MailDialogues.greeted("BDAT"));
    for (int at = 0; at < SONG.length(); at += 16_384) {
      String part = SONG.substring(at, Math.min(SONG.length(), at + 16_384));
      frames.append(WebDialogues.frame(0, part.length() < 16_384 ? 1 : 0, 1, part));
      blocks.append(Dialogues.block(at / 32_768, at % 32_768, part));
    }
    for (int at = 0; at < SONG.length(); at += 8192) {
      radio.append(SONG, at, Math.min(SONG.length(), at + 8192));
      radio.append(at + 8192 > SONG.length() ? "" : at % 3 == 0 ? "\001StreamTitle='x';" : "\000");
    }
    for (int at = 0; at < message.length(); at += 50_000) {
      String part = message.substring(at, Math.min(message.length(), at + 50_000));
      chunks.client(
          "BDAT " + part.length() + (part.length() < 50_000 ? " LAST\r\n" : "\r\n") + part);
      chunks.server("250 ok\r\n");
    }
    return List.of(
        download("a length", ok(SONG)).client(GET).server(ok(B)),
        download("chunks", WebDialogues.chunked(SONG, 8000)).client(GET).server(ok(B)),
        download("the close", "HTTP/1.0 200 OK\r\n\r\n" + SONG),
        download("a stored ZIP member", ok(Bytes.zip(ZipEntry.STORED, SONG))),
        download(
            "a second ZIP member", ok(Bytes.zip(ZipEntry.STORED, Bytes.random(3000, 1), SONG))),
        download("radio", radio.toString()),
        new Dialogue(Carrier.HTTP, "an upload")
            .client("PUT / HTTP/1.1\r\nContent-Length: 100000\r\n\r\n" + SONG)
            .server(ok("")),
        new Dialogue(Carrier.HTTP2, "frames")
            .client("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n" + WebDialogues.frame(1, 5, 1, "\202\204"))
            .server(WebDialogues.frame(4, 0, 0, "\000\003\000\000\000\144"))
            .server(frames.toString()),
        MailDialogues.mailed(MailDialogues.greeted("DATA"), message),
        chunks.client("QUIT\r\n"),
        new Dialogue(Carrier.POP3, "RETR")
            .server("+OK\r\n")
            .client("USER u\r\n")
            .server("+OK\r\n")
            .client("RETR 1\r\n")
            .server("+OK\r\n" + MailDialogues.stuffed(message)),
        MailDialogues.imap("FETCH")
            .client("a FETCH 1 BODY[]\r\n")
            .server("* 1 FETCH (BODY[] " + MailDialogues.literal(message) + ")\r\na OK\r\n"),
        new Dialogue(Carrier.BITTORRENT, "blocks")
            .client(Dialogues.PEER)
            .server(Dialogues.PEER)
            .server(blocks.toString()));
  }

  @ParameterizedTest
  @MethodSource("carriers")
  void whicheverPacketTheMirrorLosesTheObjectArrivesAndCountsAsDelivered(Dialogue dialogue) {
    List<byte[]> frames = dialogue.frames(SEGMENT);
    for (int lost = 0; lost < frames.size(); lost++) {
      List<byte[]> seen = new ArrayList<>(frames);
      seen.remove(lost);
      Received best =
          Mirror.of(seen).objects().stream()
              .max(Comparator.comparingInt(DamageTest::share))
              .orElse(null);

      String why = dialogue + " without packet " + lost;
      assertThat(best).as(why).isNotNull();
      // A BitTorrent block is lost with its header, which alone says where it belongs.
      assertThat(share(best))
          .as(why)
          .isGreaterThan(dialogue.carrier == Carrier.BITTORRENT ? 80 : 95);
      assertThat(best.undeliveredBytes).as(why).isZero();
      assertThat(best.end.unacknowledgedBytes()).as(why).isLessThan(2 * SEGMENT);
    }
  }

  @ParameterizedTest
  @MethodSource("carriers")
  void theSendersDirectionAloneGivesTheObject(Dialogue dialogue) {
    boolean fromClient =
        dialogue.turns.stream().anyMatch(turn -> turn.fromClient() && turn.text().length() > 9999);
    List<byte[]> frames = dialogue.frames(SEGMENT);
    frames.removeIf(frame -> isFromClient(frame) != fromClient);
    Mirror mirror = Mirror.of(frames);

    assertThat(mirror.contents()).contains(SONG);
    assertThat(mirror.objects())
        .allMatch(object -> object.end.accepted() == (dialogue.carrier != Carrier.SMTP));
  }

  @Test
  void aGapInAKnownLengthHasItsExactPlaceAndTheNextResponseIsWhole() {
    List<byte[]> frames = download("", ok(SONG)).client(GET).server(ok(B)).frames(SEGMENT);
    frames.remove(payloads(frames).get(10));
    Mirror mirror = Mirror.of(frames);

    assertThat(mirror.contents()).hasSize(2).endsWith(B);
    assertInPlace(mirror.objects().getFirst());
    assertThat(mirror.objects().getFirst().mirrorLostBytes).isEqualTo(SEGMENT);
    assertThat(mirror.objects().getFirst().end.whole()).isFalse();
    assertThat(mirror.count(WireCounter.GAP_BYTES)).isEqualTo(SEGMENT);
  }

  @Test
  void base64KeepsItsPlaceThroughAGapOfAnyLength() {
    Dialogue mail = MailDialogues.mailed(MailDialogues.greeted(""), MailDialogues.message(SONG));
    for (int size = 1300; size < 1380; size++) {
      List<byte[]> frames = mail.frames(size);
      frames.remove(payloads(frames).get(20));

      assertInPlace(Mirror.of(frames).objects().getLast());
    }
  }

  @Test
  void aShortSnapLengthLeavesGapsInTheirPlaces() {
    Mirror mirror = new Mirror();
    for (byte[] frame : download("", ok(SONG)).frames(SEGMENT)) {
      mirror.packet(PacketInput.ETHERNET, frame, Math.min(frame.length, 1000));
    }

    assertInPlace(mirror.only());
    assertThat(mirror.only().undeliveredBytes).isZero();
    assertThat(mirror.count(WireCounter.SHORT_SNAP_LENGTH)).isEqualTo(71);
  }

  @Test
  void aFinThatOvertakesTheLastDataEndsNothingEarly() {
    List<byte[]> frames = download("", "HTTP/1.0 200 OK\r\n\r\n" + SONG).frames(SEGMENT);
    byte[] last = payloads(frames).getLast();
    frames.remove(last);
    frames.add(last);
    Received object = Mirror.of(frames).only();

    assertThat(object.content()).isEqualTo(SONG);
    assertThat(object.end.whole()).isTrue();
  }

  @Test
  void portsAreUsedAgainWithOrWithoutACloseOrAHandshake() {
    for (int variant = 0; variant < 8; variant++) {
      List<byte[]> first = download("", ok(A)).frames(1000, (_, _) -> SEGMENT);
      int sequence = (variant & 4) == 0 ? 900_000_000 : (variant & 1) == 0 ? 1000 : 5000;
      List<byte[]> second = download("", ok(B)).frames(sequence, (_, _) -> SEGMENT);
      Mirror mirror = Mirror.of(first.subList(0, first.size() - ((variant & 1) == 0 ? 0 : 3)));
      second.subList((variant & 6) == 2 ? 3 : 0, second.size()).forEach(mirror);

      assertThat(mirror.contents()).as("variant %d", variant).containsExactly(A, B);
      assertThat(mirror.count(WireCounter.PORT_REUSE)).isEqualTo(1);
    }
  }

  @Test
  void fastOpenCarriesTheRequestInTheSyn() {
    Mirror mirror = new Mirror();
    TcpConversation tcp = new TcpConversation(Mirror.CLIENT, 40_000, Mirror.SERVER, 80, mirror);
    byte[] request =
        Bytes.of("HEAD / HTTP/1.1\r\n\r\nPUT / HTTP/1.1\r\nContent-Length: 2\r\n\r\nhi");
    tcp.client().segment(Segment.SYN, request, 0, request.length);
    tcp.server().segment(Segment.SYN | Segment.ACK, request, 0, 0);
    tcp.server().send("HTTP/1.1 200 OK\r\nContent-Length: 7\r\n\r\n" + ok(A));
    tcp.close();

    assertThat(mirror.contents()).containsExactly("hi", A);
  }

  @Test
  void ofSegmentsThatDisagreeTheFirstWinsAndIsCounted() {
    List<byte[]> frames = download("", ok(SONG)).frames(SEGMENT);
    byte[] early = payloads(frames).get(11);
    byte[] forged = early.clone();
    forged[500]++;
    frames.addAll(frames.indexOf(payloads(frames).get(10)), List.of(early, forged));
    Mirror mirror = Mirror.of(frames);

    assertThat(mirror.contents()).containsExactly(SONG);
    assertThat(mirror.count(WireCounter.CONFLICTING_OVERLAP)).isEqualTo(1);
  }

  @Test
  void aCopyThatContradictsTheSegmentJustParsedIsCounted() {
    List<byte[]> frames = download("", ok(SONG)).frames(SEGMENT);
    byte[] first = payloads(frames).get(40);
    byte[] forged = first.clone();
    forged[500]++;
    frames.addAll(frames.indexOf(first) + 1, List.of(first, forged));
    Mirror mirror = Mirror.of(frames);

    assertThat(mirror.contents()).containsExactly(SONG);
    assertThat(mirror.count(WireCounter.CONFLICTING_OVERLAP)).isEqualTo(1);
    assertThat(mirror.count(WireCounter.RETRANSMISSION)).isEqualTo(1);
  }

  @Test
  void aRequestThatLosesItsFirstPacketStillGetsItsResponse() {
    String request = "GET / HTTP/1.1\r\nCookie: " + "c".repeat(2000) + "\r\n\r\n";
    List<byte[]> frames =
        new Dialogue(Carrier.HTTP, "").client(request).server(ok(SONG)).frames(SEGMENT);
    frames.remove(payloads(frames).getFirst());

    assertThat(Mirror.of(frames).contents()).contains(SONG);
  }

  @Test
  void anUploadThatLosesItsHeadCanStillBeRefused() {
    List<byte[]> frames =
        new Dialogue(Carrier.HTTP, "")
            .client("PUT / HTTP/1.1\r\nContent-Length: 100000\r\n\r\n" + SONG)
            .server("HTTP/1.1 413 Too Large\r\nContent-Length: 0\r\n\r\n")
            .frames(SEGMENT);
    frames.remove(payloads(frames).getFirst());

    assertThat(Mirror.of(frames).only().end.accepted()).isFalse();
  }

  @Test
  void withOneDirectionAResponseThatLosesItsHeadDoesNotHideTheNext() {
    List<byte[]> frames =
        download("", ok(Bytes.random(30_000, 1))).client(GET).server(ok(SONG)).frames(SEGMENT);
    frames.removeIf(DamageTest::isFromClient);
    frames.remove(payloads(frames).getFirst());

    assertThat(Mirror.of(frames).contents()).contains(SONG);
  }

  @Test
  void whereBothDirectionsAreMirroredAnUnseenReceiverGotNothing() {
    Mirror mirror = new Mirror(Map.of("trustOneDirection", false));
    download("", ok(SONG)).frames(SEGMENT).stream().filter(f -> !isFromClient(f)).forEach(mirror);

    assertThat(mirror.only().end.unacknowledgedBytes()).isEqualTo(SONG.length());
  }

  @Test
  void theResetsOfAClosedPortAcknowledgeNothing() {
    Mirror mirror = new Mirror();
    TcpConversation tcp = new TcpConversation(Mirror.CLIENT, 40_000, Mirror.SERVER, 80, mirror);
    byte[] response = Bytes.of(ok(SONG));
    for (int at = 0; at < response.length; at += SEGMENT) {
      tcp.server().segment(0, response, at, Math.min(SEGMENT, response.length - at));
      tcp.client().segment(Segment.RST | Segment.ACK, response, 0, 0);
    }

    assertThat(mirror.only().end.unacknowledgedBytes()).isEqualTo(SONG.length());
  }

  @Test
  void aForgedSegmentFarOutsideTheWindowIsIgnored() {
    List<byte[]> frames = download("", ok(SONG)).frames(SEGMENT);
    byte[] stray = payloads(frames).get(5).clone();
    stray[38] += 0x40;
    frames.add(20, stray);
    Mirror mirror = Mirror.of(frames);

    assertThat(mirror.contents()).containsExactly(SONG);
    assertThat(mirror.count(WireCounter.OUT_OF_WINDOW)).isEqualTo(1);
  }

  @Test
  void whatAReceiverNeverAcknowledgedWasNotDelivered() {
    List<byte[]> frames = download("", ok(SONG)).frames(SEGMENT);
    frames.subList(frames.size() - 3, frames.size()).clear();
    frames.subList(frames.size() / 4, frames.size()).removeIf(DamageTest::isFromClient);
    Received object = Mirror.of(frames).only();

    assertThat(object.end.whole()).isTrue();
    assertThat(object.end.unacknowledgedBytes()).isBetween(70_000L, 82_000L);
  }

  @Test
  void aResponseThatNobodyAskedForAndThatIsResetWasNotDelivered() {
    List<byte[]> frames = download("", ok(SONG)).frames(SEGMENT);
    frames.removeIf(DamageTest::isFromClient);
    Mirror mirror = Mirror.of(frames.subList(0, 5));
    new TcpConversation(Mirror.CLIENT, 40_000, Mirror.SERVER, Dialogue.SERVER_PORT, mirror)
        .client()
        .sequence(1001 + GET.length())
        .reset();
    frames.subList(5, frames.size()).forEach(mirror);

    assertThat(mirror.only().end.unacknowledgedBytes()).isEqualTo(SONG.length());
  }

  @Test
  void anAbortedDownloadEndsWhereItBrokeOffAndARangeMayResumeIt() {
    for (boolean resumed : List.of(false, true)) {
      Mirror mirror = new Mirror();
      TcpConversation tcp = mirror.connect(80);
      tcp.client().send(GET);
      tcp.server().send(ok(SONG).substring(0, ok(SONG).length() - 60_000));
      tcp.client().acknowledge();
      tcp.client().reset();
      if (resumed) {
        tcp = mirror.connect(80);
        tcp.client().send(GET);
        tcp.server().send(WebDialogues.range(SONG, 40_000, SONG.length()));
        tcp.close();
      }

      assertThat(mirror.only().content()).isEqualTo(resumed ? SONG : SONG.substring(0, 40_000));
      assertThat(mirror.only().end.whole()).isEqualTo(resumed);
    }
  }

  @Test
  void aGapIsGivenUpWithinSecondsOnALinkThatStaysOpen() {
    List<byte[]> frames = download("", ok(SONG)).frames(SEGMENT);
    frames.remove(payloads(frames).get(10));
    Mirror mirror = Mirror.of(frames.subList(0, frames.size() - 3));
    assertThat(mirror.ended()).isZero();

    mirror.pause(Duration.ofSeconds(3));

    assertThat(mirror.ended()).isEqualTo(1);
    assertInPlace(mirror.only());
  }

  private static boolean isFromClient(byte[] frame) {
    return frame[26] == 10;
  }

  private static List<byte[]> payloads(List<byte[]> frames) {
    return frames.stream().filter(frame -> frame.length > 200).toList();
  }

  /** How many of 100 passages of the song the object holds, in their order. */
  private static int share(Received object) {
    String content = object.content();
    int found = 0;
    for (int at = 0, from = 0; at < SONG.length(); at += 1000) {
      int place = content.indexOf(SONG.substring(at, at + 20), from);
      found += place < 0 ? 0 : 1;
      from = Math.max(from, place);
    }
    return found;
  }

  private static void assertInPlace(Received object) {
    StringBuilder expected = new StringBuilder(SONG);
    String content = object.content();
    assertThat(content.length()).isEqualTo(SONG.length());
    for (int at = 0; (at = content.indexOf(Received.LOST, at)) >= 0; at++) {
      expected.setCharAt(at, Received.LOST);
    }
    assertThat(object.mirrorLostBytes).isPositive();
    assertThat(content.contentEquals(expected)).as("every byte is in its place").isTrue();
  }
}
