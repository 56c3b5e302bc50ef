package org.soundtoll.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Bytes in and objects out, for every parser, however the network treats the bytes. */
@ParameterizedClass
@MethodSource("org.soundtoll.protocol.Dialogues#all")
class DialogueTest {
  private static final int SEEDS = 30;

  private final Dialogue dialogue;

  DialogueTest(Dialogue dialogue) {
    this.dialogue = dialogue;
  }

  @Test
  void givesItsObjectsAtEverySplitPoint() {
    Mirror mirror = new Mirror();
    for (int split = 0; split < dialogue.length(); split++) {
      int at = split;
      dialogue.play(1024 + at, 1, (said, left) -> said < at ? at - said : left, mirror);
      mirror.pause(Duration.ofHours(1));
      mirror.pause(Duration.ofHours(1));
    }
    Map<Integer, List<Received>> bySplit =
        mirror.objects().stream()
            .collect(
                Collectors.groupingBy(
                    object ->
                        object.transfer.source().getPort()
                            + object.transfer.destination().getPort()
                            - Dialogue.SERVER_PORT
                            - 1024));
    assertThat(bySplit).hasSize(dialogue.length());
    bySplit.forEach((split, objects) -> checkObjects("split at " + split, objects));
  }

  @Test
  void givesItsObjectsByteByByte() {
    check("byte by byte", dialogue.frames(1));
  }

  @Test
  void givesItsObjectsUnderAnySegmentationReorderingAndDuplication() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      int longest = 1 + random.nextInt(200);
      // The sequence numbers wrap within the dialogue, as signed or as unsigned numbers.
      int first = (seed % 2 == 0 ? 0 : Integer.MIN_VALUE) - random.nextInt(200);
      List<byte[]> frames = dialogue.frames(first, (_, _) -> 1 + random.nextInt(longest));
      // A SYN that comes after the close is taken for a new connection, so the wildest shuffles
      // spare it.
      boolean wild = seed % 3 == 0;
      byte[] syn = wild ? frames.removeFirst() : null;
      for (int copies = frames.size() / 4; copies > 0; copies--) {
        int at = random.nextInt(frames.size());
        frames.add(at, frames.get(at));
      }
      int window = wild ? frames.size() : 2 + random.nextInt(8);
      for (int at = 0; at < frames.size(); at += window) {
        Collections.shuffle(frames.subList(at, Math.min(frames.size(), at + window)), random);
      }
      if (wild) {
        frames.addFirst(syn);
      }
      check("seed " + seed, frames);
    }
  }

  @Test
  void givesItsObjectsWhenRetransmissionsAreCutDifferently() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      List<byte[]> frames = dialogue.frames(5 + random.nextInt(60));
      List<byte[]> again = dialogue.frames(5 + random.nextInt(60));
      frames = new ArrayList<>(frames.subList(0, frames.size() - 3));
      frames.removeIf(_ -> random.nextInt(5) == 0);
      frames.addAll(again.subList(3, again.size()));
      check("seed " + seed, frames);
    }
  }

  @Test
  void givesItsObjectsWithNoHandshake() {
    List<byte[]> frames = dialogue.frames(100);
    check("no handshake", frames.subList(3, frames.size()));
  }

  @Test
  void neverCallsAnInventedObjectWholeWhicheverPacketIsLost() {
    List<byte[]> frames = dialogue.frames(40);
    for (int lost = 0; lost < frames.size(); lost++) {
      List<byte[]> seen = new ArrayList<>(frames);
      seen.remove(lost);
      Mirror mirror = Mirror.of(seen);
      String said = String.join("", dialogue.turns.stream().map(Dialogue.Turn::text).toList());
      for (Received object : mirror.objects()) {
        // With its head lost, an HTTP/2 body stays in its coding.
        if (object.end.whole() && !said.contains(object.content())) {
          assertThat(object.content())
              .as("%s, packet %d lost", dialogue, lost)
              .isSubstringOf(String.join("", dialogue.objects));
        }
      }
    }
  }

  @Test
  void letsGoOfEverythingWhereverTheCaptureEndsOrTheSinkLosesInterest() {
    List<byte[]> frames = dialogue.frames(25);
    for (int end = 0; end < frames.size(); end++) {
      assertThat(Mirror.of(frames.subList(0, end)).objects())
          .hasSizeLessThanOrEqualTo(dialogue.objects.size());
    }
    for (int length = 0; length < 100; length += 9) {
      int enough = length;
      Mirror mirror = new Mirror().wanting(content -> content.length() <= enough);
      frames.forEach(mirror);
      assertThat(mirror.contents()).allMatch(content -> content.length() <= enough);
    }
  }

  private void check(String circumstance, List<byte[]> frames) {
    checkObjects(circumstance, Mirror.of(frames).objects());
  }

  private void checkObjects(String circumstance, List<Received> objects) {
    assertThat(objects)
        .as("%s, %s", dialogue, circumstance)
        .allMatch(object -> object.end.whole() && object.end.accepted())
        .allMatch(object -> object.end.unacknowledgedBytes() == 0)
        .allMatch(object -> object.transfer.appProto().equals(dialogue.carrier.appProto()))
        .map(Received::content)
        .containsExactlyInAnyOrderElementsOf(dialogue.objects);
  }
}
