package org.soundtoll.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.soundtoll.protocol.WebDialogues.GET;
import static org.soundtoll.protocol.WebDialogues.asking;
import static org.soundtoll.protocol.WebDialogues.ok;
import static org.soundtoll.protocol.WebDialogues.range;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.soundtoll.protocol.synthetic.TcpConversation;

/** Ranges of which the mirror loses the request or the response header. */
class DamagedRangeTest {
  private static final String SONG = Bytes.random(150_001, 7);
  private static final int SIZE = SONG.length();

  private Mirror mirror = new Mirror();
  private boolean blind;
  private int port = 40_000;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void lostHeadersCostOnlyTheBytesLostWithThem(boolean oneConnection) {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      mirror = new Mirror(Map.of("loops", 1 + seed % 3));
      List<int[]> ranges = new ArrayList<>();
      for (int from = 0; from < SIZE; from += 25_001) {
        ranges.add(new int[] {from, Math.min(SIZE, from + 25_001)});
      }
      Collections.shuffle(ranges, random);
      StringBuilder expected = new StringBuilder(SONG);
      int intact = random.nextInt(ranges.size());
      int lost = 0;
      TcpConversation tcp = connect();
      for (int[] span : ranges) {
        String response = range(SONG, span[0], span[1]);
        // Two lost headers in a row leave no sign of where one response ends.
        boolean seen = span == ranges.get(intact) || (oneConnection && lost > 0);
        lost = seen ? 0 : 1 + random.nextInt(seed % 2 == 0 ? 200 : 3000);
        tcp.client().send(asking(span[0] + "-" + (span[1] - 1)));
        answer(tcp, response, lost);
        int bodyLost = Math.max(0, lost - (response.length() - (span[1] - span[0])));
        expected.replace(span[0], span[0] + bodyLost, gap(bodyLost));
        if (!oneConnection) {
          tcp.close();
          tcp = connect();
        }
      }
      tcp.close();

      assertThat(mirror.only().content().contentEquals(expected)).as("seed %d", seed).isTrue();
      assertThat(mirror.only().undeliveredBytes + mirror.only().end.unacknowledgedBytes()).isZero();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"70000-", "70000-999999"})
  void theRestOfAnObjectIsPlacedByItsTotal(String asked) {
    fetch("0-69999", range(SONG, 0, 70_000), 0);
    fetch(asked, range(SONG, 70_000, SIZE), 30);

    assertThat(mirror.only().content().equals(SONG)).isTrue();
  }

  @Test
  void aDownloadThatBrokeOffIsCompleted() {
    TcpConversation tcp = connect();
    tcp.client().send(GET);
    tcp.server().send(ok(SONG).substring(0, ok(SONG).length() - (SIZE - 70_000)));
    tcp.close();
    fetch("70000-", range(SONG, 70_000, SIZE), 30);

    assertThat(mirror.only().content().equals(SONG)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void aRangeWhoseRequestIsLostJoinsTheOthers(int lost) {
    for (int part = 0; part < 3; part++) {
      int to = Math.min(SIZE, (part + 1) * 60_000);
      TcpConversation tcp = connect();
      blind = part == lost;
      tcp.client().send(asking(part * 60_000 + "-" + (to - 1)));
      blind = false;
      tcp.server().send(range(SONG, part * 60_000, to));
      tcp.close();
    }

    assertThat(mirror.only().content().equals(SONG)).isTrue();
  }

  @Test
  void aServerThatIgnoresTheRangeLosesNothing() {
    fetch("0-1", ok(SONG), 10);

    assertThat(mirror.only().content().endsWith(SONG)).isTrue();
  }

  @Test
  void laterResponsesInTheSameGapDeliverNothingOfThisObject() {
    fetch("0-9999", range(SONG, 0, 10_000), 0);
    fetch("10000-19999", range(SONG, 10_000, 20_000) + ok(Bytes.random(100_000, 1)), 90_000);

    assertThat(mirror.only().content().equals(SONG.substring(0, 10_000) + gap(10_000))).isTrue();
  }

  @Test
  void aRangeOfAnotherPathStaysApart() {
    fetch("0-69999", range(SONG, 0, 70_000), 0);
    TcpConversation tcp = connect();
    tcp.client().send(asking("70000-").replace("/a", "/b"));
    answer(tcp, range(SONG, 70_000, SIZE), 30);
    tcp.close();

    assertThat(mirror.objects()).hasSize(2).noneMatch(object -> object.end.whole());
  }

  @ParameterizedTest
  @ValueSource(strings = {"maxObjectJoinBytes", "maxJoinBytes"})
  void whatWaitsForItsPlaceIsWithinTheLimitsAndNotLost(String limit) {
    mirror = new Mirror(Map.of(limit, 20_000L));
    TcpConversation tcp = connect();
    tcp.client().send(asking("0-" + (SIZE - 1)));
    answer(tcp, range(SONG, 0, SIZE), 30);
    mirror.pause(Duration.ofSeconds(2));

    assertThat(mirror.count(WireCounter.ABANDONED_HOLE)).isOne();
    assertThat(mirror.count(WireCounter.JOIN_BYTES)).isLessThan(20_000);
    assertThat(mirror.only().content().endsWith(SONG)).isTrue();
  }

  private TcpConversation connect() {
    return new TcpConversation(Mirror.CLIENT, port++, Mirror.SERVER, 80, this::see).open();
  }

  private void see(byte[] frame) {
    if (!blind) {
      mirror.accept(frame);
    }
  }

  private void fetch(String asked, String response, int lostBytes) {
    TcpConversation tcp = connect();
    tcp.client().send(asking(asked));
    answer(tcp, response, lostBytes);
    tcp.close();
  }

  private void answer(TcpConversation tcp, String response, int lostBytes) {
    blind = true;
    tcp.server().send(response.substring(0, lostBytes));
    blind = false;
    tcp.server().send(response.substring(lostBytes));
  }

  private static String gap(int length) {
    return String.valueOf(Received.LOST).repeat(length);
  }
}
