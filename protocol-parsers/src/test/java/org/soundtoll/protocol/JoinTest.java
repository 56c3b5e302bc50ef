package org.soundtoll.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.soundtoll.protocol.WebDialogues.GET;
import static org.soundtoll.protocol.WebDialogues.ok;
import static org.soundtoll.protocol.WebDialogues.range;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.soundtoll.protocol.synthetic.TcpConversation;

/** Objects that take several connections. */
class JoinTest {
  private static final String SONG = Bytes.random(150_001, 7);

  @Test
  void rangesOverSeveralConnectionsInAnyOrderAreOneTransfer() {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      List<String> responses = new ArrayList<>(List.of(range(SONG, 0, 2)));
      for (int from = 0, to = 0; to < SONG.length(); from = Math.max(0, to - random.nextInt(999))) {
        to = Math.min(SONG.length(), to + 1 + random.nextInt(40_000));
        responses.add(range(SONG, from, to));
      }
      Collections.shuffle(responses.subList(1, responses.size()), random);
      List<List<byte[]>> flows = new ArrayList<>();
      for (String response : responses) {
        flows.add(new ArrayList<>());
        WebDialogues.download("", response)
            .play(40_000 + flows.size(), seed, (_, _) -> 1400, flows.getLast()::add);
      }
      Mirror mirror = new Mirror();
      flows.removeFirst().forEach(mirror);
      interleave(flows, random).forEach(mirror);

      assertThat(mirror.contents()).as("seed %d", seed).containsExactly(SONG);
      assertThat(mirror.only().end.whole()).isTrue();
    }
  }

  @Test
  void rangesOfOtherObjectsOrForOtherReceiversStayApart() {
    String other = Bytes.random(SONG.length(), 8);
    Mirror mirror = new Mirror();
    fetch(mirror.connect(80), GET, range(SONG, 0, 70_000));
    fetch(mirror.connect(80), GET.replace("/a", "/b"), range(other, 70_000, SONG.length()));
    fetch(
        new TcpConversation("10.0.0.3", 40_000, Mirror.SERVER, 80, mirror).open(),
        GET,
        range(SONG, 70_000, SONG.length()));

    assertThat(mirror.objects())
        .allMatch(object -> !object.end.whole())
        .map(object -> object.undeliveredBytes)
        .containsExactly(0L, 70_000L, 70_000L);
  }

  @Test
  void aRangeThatNobodyFetchedIsAnUndeliveredGapAfterTheTimeout() {
    Mirror mirror = new Mirror();
    fetch(mirror.connect(80), GET, range(SONG, 0, 10_000));
    fetch(mirror.connect(80), GET, range(SONG, 140_000, SONG.length()));
    mirror.pause(Duration.ofSeconds(299));
    assertThat(mirror.ended()).isZero();

    mirror.pause(Duration.ofSeconds(2));

    assertThat(mirror.ended()).isEqualTo(1);
    assertThat(mirror.only().undeliveredBytes).isEqualTo(130_000);
  }

  @Test
  void piecesFromSeveralPeersInAnyOrderAreOneTransfer() {
    String content = Bytes.random(3_000_001, 9);
    for (int pieceBytes : List.of(16_384, 65_536, 1 << 20)) {
      Mirror mirror = new Mirror();
      share(mirror, content, pieceBytes);

      assertThat(mirror.contents()).containsExactly(content);
      assertThat(mirror.only().end.whole()).isTrue();
    }
  }

  @Test
  void aTorrentsFileIsFoundBehindOneThatIsOfNoUse() {
    String track = "ID3\003\000\000" + SONG;
    Mirror mirror = new Mirror().wanting(content -> content.charAt(0) == 'I');
    share(mirror, "cover" + Bytes.random(50_000, 1) + track, 32_768);

    assertThat(mirror.contents()).containsExactly(track);
  }

  @Test
  void eachFileOfATorrentIsAnObjectThoughTheOneBeforeIsStillWanted() {
    List<String> files =
        List.of(
            "FILE album.cue",
            "fLaC\000\000" + SONG,
            "RIFFsizeWAVE" + SONG,
            "RIFFsizeWAVE" + SONG,
            "\000\000\000\030ftypM4A " + SONG,
            "OggS\000\002 skeleton OggS\000\002" + SONG);
    Mirror mirror = new Mirror();
    share(mirror, String.join("", files), 32_768);

    assertThat(mirror.contents())
        .zipSatisfy(files, (content, file) -> assertThat(content.startsWith(file)).isTrue());
  }

  @Test
  void thePieceLengthIsNotGuessedFromOnePeersHalfOfEachPiece() {
    String content = Bytes.random(4_000_001, 9);
    Mirror mirror = new Mirror();
    for (int parity = 0; parity < 2; parity++) {
      TcpConversation peer = mirror.connect(6881);
      peer.client().send(Dialogues.PEER);
      peer.server().send(Dialogues.PEER);
      for (int at = parity * 16_384; at < content.length(); at += 32_768) {
        String bytes = content.substring(at, Math.min(content.length(), at + 16_384));
        peer.server().send(Dialogues.block(at >> 18, at % (1 << 18), bytes));
      }
      peer.close();
    }

    assertThat(mirror.only().content().equals(content)).isTrue();
  }

  @Test
  void rangesThatDisagreeAreCountedAndTheFirstWins() {
    Mirror mirror = new Mirror();
    fetch(mirror.connect(80), GET, range(SONG, 70_000, SONG.length()));
    fetch(mirror.connect(80), GET, range(SONG, 80_000, 90_000));
    assertThat(mirror.count(WireCounter.CONFLICTING_OVERLAP)).isZero();
    fetch(mirror.connect(80), GET, range(Bytes.random(SONG.length(), 8), 80_000, 80_100));
    fetch(mirror.connect(80), GET, range(SONG, 0, 70_000));

    assertThat(mirror.contents()).containsExactly(SONG);
    assertThat(mirror.count(WireCounter.CONFLICTING_OVERLAP)).isPositive();
  }

  @Test
  void finishedPlaylistsThatDifferOnlyInTheirQueryAreDifferentStreams() {
    Mirror mirror = new Mirror();
    for (int track = 1; track <= 2; track++) {
      fetchPlaylist(
          mirror, track, "#EXTM3U\n#EXT-X-TARGETDURATION:6\nTa.ts\nTb.ts\n#EXT-X-ENDLIST\n");
      // The listener skips the end of the first track.
      for (int number = 0; number < track; number++) {
        fetchSegment(mirror, "/" + track + (char) ('a' + number) + ".ts", number);
      }
    }

    assertThat(mirror.contents()).contains(SONG.substring(0, 9000), SONG.substring(0, 18_000));
  }

  @Test
  void playlistsThatOpenWithTheSameJingleAreDifferentStreams() {
    Mirror mirror = new Mirror();
    for (int track = 1; track <= 2; track++) {
      fetchPlaylist(
          mirror, track, "#EXTM3U\n#EXT-X-TARGETDURATION:6\nj.ts\nTa.ts\nTb.ts\n#EXT-X-ENDLIST\n");
      fetchSegment(mirror, "/j.ts", 0);
      fetchSegment(mirror, "/" + track + "a.ts", track);
    }

    String jingle = SONG.substring(0, 9000);
    assertThat(mirror.contents())
        .contains(SONG.substring(0, 18_000), jingle + SONG.substring(18_000, 27_000));
  }

  @Test
  void picturesThatComeApartFromTheSoundDoNotTakeItsPlace() {
    Mirror mirror = new Mirror();
    for (int number = 0; number < 2; number++) {
      fetchSegment(mirror, "/vod/seg-" + number + "-v1.ts", 2 + number);
      fetchSegment(mirror, "/vod/seg-" + number + "-a1.ts", number);
    }

    assertThat(mirror.contents()).contains(SONG.substring(0, 18_000));
  }

  /** A segment's leading T becomes the track's number. */
  private void fetchPlaylist(Mirror mirror, int track, String playlist) {
    fetch(
        mirror.connect(80),
        GET.replace("/a", "/play.m3u8?id=" + track),
        ok(playlist.replace("\nT", "\n" + track)));
  }

  private void fetchSegment(Mirror mirror, String path, int piece) {
    String audio = SONG.substring(piece * 9000, (piece + 1) * 9000);
    fetch(mirror.connect(80), GET.replace("/a", path), ok(WebDialogues.transportStream(audio)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"/live/part#.ts?key=#", "/vod/seg-#-f1-a1.ts"})
  void segmentsWhosePlaylistWasNotSeenAreJoinedByTheirNumbers(String name) {
    Mirror mirror = new Mirror();
    for (int number : List.of(0, 2, 1, 3)) {
      fetchSegment(mirror, name.replace("#", "" + number), number);
    }

    assertThat(mirror.contents()).containsExactly(SONG.substring(0, 36_000));
  }

  @Test
  void endlessRadioIsCutWhereItsTitleChanges() {
    Mirror mirror = new Mirror(Map.of("streamCut", Duration.ofSeconds(30)));
    TcpConversation tcp = mirror.connect(8000);
    tcp.client().send(GET);
    tcp.server().send("HTTP/1.0 200 OK\r\nicy-metaint: 1000\r\n\r\n");
    for (int second = 1; second <= 80; second++) {
      tcp.server().send(SONG.substring(0, 1000) + "\001StreamTitle='" + second / 20 + "';");
      mirror.pause(Duration.ofSeconds(1));
    }

    assertThat(mirror.contents()).map(String::length).containsExactly(40_000, 40_000);
  }

  @Test
  void anyNumberOfLoopsReportsTheSameInTheSameOrder() {
    List<List<byte[]>> flows = new ArrayList<>();
    for (Dialogue dialogue : Dialogues.all()) {
      for (int copy = 0; copy < 5; copy++) {
        List<byte[]> frames = dialogue.frames(40 + copy);
        int host = flows.size();
        frames.forEach(frame -> frame[frame[26] == 10 ? 29 : 33] = (byte) host);
        if (copy > 1) {
          frames.remove(frames.size() * copy / 6);
        }
        flows.add(frames);
      }
    }
    List<byte[]> frames = interleave(flows, new Random(1));
    List<List<String>> reports = new ArrayList<>();
    for (int loops : List.of(1, 2, 5)) {
      Mirror mirror = new Mirror(Map.of("loops", loops));
      for (int i = 0; i < frames.size(); i++) {
        mirror.accept(frames.get(i));
        mirror.pause(Duration.ofMillis(i % 500 == 0 ? 300 : 0));
      }
      reports.add(mirror.objects().stream().map(Received::toString).toList());
    }

    assertThat(reports.getFirst()).hasSizeGreaterThan(200);
    assertThat(reports).containsOnly(reports.getFirst());
  }

  private static void share(Mirror mirror, String content, int pieceBytes) {
    List<TcpConversation> peers = IntStream.range(0, 3).mapToObj(mirror::connect).toList();
    for (TcpConversation peer : peers) {
      peer.client().send(Dialogues.PEER);
      peer.server().send(Dialogues.PEER);
    }
    List<String> blocks = new ArrayList<>();
    for (int at = 0; at < content.length(); at += 16_384) {
      String bytes = content.substring(at, Math.min(content.length(), at + 16_384));
      blocks.add(Dialogues.block(at / pieceBytes, at % pieceBytes, bytes));
    }
    Random random = new Random(pieceBytes);
    Collections.shuffle(blocks, random);
    blocks.forEach(block -> peers.get(random.nextInt(3)).server().send(block));
    peers.forEach(TcpConversation::close);
  }

  private static void fetch(TcpConversation tcp, String request, String response) {
    tcp.client().send(request);
    tcp.server().send(response);
    tcp.close();
  }

  private static List<byte[]> interleave(List<List<byte[]>> flows, Random random) {
    List<byte[]> frames = new ArrayList<>();
    while (!flows.isEmpty()) {
      frames.add(flows.get(random.nextInt(flows.size())).removeFirst());
      flows.removeIf(List::isEmpty);
    }
    return frames;
  }
}
