package org.soundtoll.daemon.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.netty.buffer.Unpooled;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.soundtoll.cluster.Finding;
import org.soundtoll.config.AudioOptions;
import org.soundtoll.daemon.pipeline.Tally;
import org.soundtoll.fingerprint.AudioInput;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.MemoryBudget;
import org.soundtoll.fingerprint.Recording;
import org.soundtoll.fingerprint.Snippet;
import org.soundtoll.protocol.Transfer;
import org.soundtoll.protocol.TransferEnd;
import org.soundtoll.protocol.TransferSink;
import org.soundtoll.search.Catalog;
import org.soundtoll.search.Evidence;
import org.soundtoll.search.Nomination;
import org.soundtoll.search.Recognizer;
import org.soundtoll.search.SearchOptions;
import org.soundtoll.search.TrackIndex;

/** Bytes, gaps and ends go in, as the wire gives them. The music is the demo's. */
class AudioStageTest {
  private static final InetSocketAddress END = new InetSocketAddress("127.0.0.1", 1);
  private static final Transfer TRANSFER = new Transfer(Instant.EPOCH, 1, "", END, END, "http");
  private static final AudioOptions SMALL = new AudioOptions(2, 1 << 20, 8 << 20);

  private static Catalog catalog;
  private static byte[] constant;
  private static byte[] variable;

  private final Tally tally = new Tally((stage, nanos) -> {});
  private final List<Evidence> found = new ArrayList<>();

  @BeforeAll
  static void catalogue(@TempDir Path folder) throws Exception {
    catalog = Catalog.open(folder, SearchOptions.defaults());
    var writer = catalog.writer();
    for (String name : List.of("copper-wire", "night-packets")) {
      AudioInput input = AudioInput.of(new ByteArrayInputStream(demo(name)));
      try (Recording recording = Recording.open(input, MemoryBudget.unlimited())) {
        writer.put(name, "", recording.fingerprint());
      }
    }
    writer.commit();
    constant = demo("copy-of-copper-wire");
    variable = demo("copy-of-night-packets");
  }

  @AfterAll
  static void close() {
    catalog.close();
  }

  private static byte[] demo(String name) throws Exception {
    try (InputStream in =
        AudioStage.class.getResourceAsStream("/org/soundtoll/daemon/demo/" + name + ".mp3")) {
      return in.readAllBytes();
    }
  }

  private AudioStage stage(boolean live, TrackIndex index) {
    return new AudioStage(
        SMALL,
        0,
        live,
        (recording, _) -> new Finding.Decided(new Recognizer(index).recognize(recording)),
        tally,
        (t, end, match) -> found.add(match.evidence()));
  }

  private static boolean send(TransferSink sink, byte[] file, int from, int to, int packet) {
    for (int at = from; at < to; at += packet) {
      if (!sink.data(Unpooled.wrappedBuffer(file, at, Math.min(packet, to - at)))) {
        return false;
      }
    }
    return true;
  }

  private static void end(TransferSink sink, long unacknowledged) {
    sink.end(new TransferEnd(Instant.EPOCH, true, unacknowledged, true, List.of()));
    sink.report();
  }

  @Test
  void theResultIsTheSameInPacketsOfAnySize() {
    try (AudioStage stage = stage(false, catalog)) {
      for (int packet : new int[] {1, 63, 1448, 65_000, 1 << 20}) {
        TransferSink sink = stage.open(TRANSFER);
        send(sink, constant, 0, constant.length, packet);
        end(sink, 0);
      }
    }
    assertThat(found).hasSize(5).allMatch(one -> one.points().equals(found.getFirst().points()));
  }

  @Test
  void aTrackIsNamedAndCountsAsDeliveredWhenTheMirrorLosesOnePacketInTwenty() {
    try (AudioStage stage = stage(false, catalog)) {
      for (int seed = 0; seed < 10; seed++) {
        byte[] file = seed % 2 == 0 ? constant : variable;
        Random random = new Random(seed);
        TransferSink sink = stage.open(TRANSFER);
        for (int at = 0; at < file.length; at += 1448) {
          int to = Math.min(file.length, at + 1448);
          if (at == 0 || random.nextInt(20) == 0) {
            sink.gap(to - at, true);
          } else {
            send(sink, file, at, to, 1448);
          }
        }
        end(sink, 0);
      }
    }
    assertThat(found).hasSize(10).allMatch(evidence -> evidence.deliveredShare() > 0.9);
  }

  @Test
  void coverArtWhoseTagHeaderWasLostIsPassedOver() {
    byte[] picture = new byte[300_000];
    new Random(1).nextBytes(picture);
    byte[] file =
        ByteBuffer.allocate(picture.length + constant.length).put(picture).put(constant).array();
    try (AudioStage stage = stage(false, catalog)) {
      TransferSink sink = stage.open(TRANSFER);
      sink.gap(1448, true);
      send(sink, file, 0, file.length, 1448);
      end(sink, 0);
      assertThat(send(stage.open(TRANSFER), picture, 0, 9000, 1448)).isFalse();
    }
    assertThat(found).hasSize(1);
  }

  @Test
  void whatTheReceiverNeverGotIsNotDelivered() {
    int quarter = constant.length / 4;
    try (AudioStage stage = stage(false, catalog)) {
      TransferSink unacknowledged = stage.open(TRANSFER);
      send(unacknowledged, constant, 0, constant.length, 1448);
      end(unacknowledged, quarter);
      TransferSink skipped = stage.open(TRANSFER);
      send(skipped, constant, 0, quarter, 1448);
      skipped.gap(quarter, false);
      send(skipped, constant, 2 * quarter, constant.length, 1448);
      end(skipped, 0);
      TransferSink aborted = stage.open(TRANSFER);
      send(aborted, constant, 0, 3 * quarter, 1448);
      end(aborted, 0);
    }
    assertThat(found)
        .hasSize(3)
        .allSatisfy(
            evidence -> assertThat(evidence.deliveredShare()).isCloseTo(0.75, within(0.03)));
  }

  @Test
  void aTransferOfWhichTooLittleWasKeptIsADropAndNoMiss() {
    try (AudioStage stage =
        new AudioStage(
            SMALL,
            0,
            false,
            (_, _) -> new Finding.Lost(),
            tally,
            (t, end, match) -> found.add(match.evidence()))) {
      TransferSink sink = stage.open(TRANSFER);
      send(sink, constant, 0, constant.length, 1448);
      end(sink, 0);
    }
    assertThat(tally.get(Tally.Dropped.TOO_LITTLE_KEPT)).isOne();
    assertThat(tally.get(Tally.Result.FAILED)).isOne();
    assertThat(tally.get(Tally.Result.UNKNOWN)).isZero();
  }

  @Test
  void liveOverloadIsShedAndCountedAndNeverWaits() throws Exception {
    CompletableFuture<Void> searchMayGoOn = new CompletableFuture<>();
    CountDownLatch bothAreStuck = new CountDownLatch(2);
    TrackIndex stuck =
        new TrackIndex() {
          @Override
          public List<Nomination> nominate(Snippet snippet) {
            bothAreStuck.countDown();
            searchMayGoOn.join();
            return catalog.nominate(snippet);
          }

          @Override
          public Fingerprint fingerprint(String trackId) {
            return catalog.fingerprint(trackId);
          }

          @Override
          public boolean isPreferred(String trackId) {
            return false;
          }
        };
    try (AudioStage stage = stage(true, stuck)) {
      List<TransferSink> sinks = List.of(stage.open(TRANSFER), stage.open(TRANSFER));
      for (int round = 0; round < 10; round++) {
        sinks.forEach(sink -> send(sink, constant, 0, constant.length, 1448));
        bothAreStuck.await();
      }
      boolean thirdIsHeard = send(stage.open(TRANSFER), constant, 0, constant.length, 1448);
      long queued = stage.queuedBytes();
      stage.limit(new AudioOptions(3, 2 * SMALL.maxQueueBytes(), SMALL.maxHeldBytes()));
      TransferSink third = stage.open(TRANSFER);
      boolean thirdIsHeardAfterReload = send(third, constant, 0, 9000, 1448);
      for (int round = 0; round < 10; round++) {
        send(sinks.getFirst(), constant, 0, constant.length, 1448);
      }
      long queuedAfterReload = stage.queuedBytes();
      stage.limit(SMALL);
      searchMayGoOn.complete(null);
      assertThat(thirdIsHeard).isFalse();
      assertThat(thirdIsHeardAfterReload).isTrue();
      assertThat(queued).isEqualTo(SMALL.maxQueueBytes());
      assertThat(queuedAfterReload).isEqualTo(2 * queued);
      end(third, 0);
      sinks.forEach(sink -> end(sink, 0));
      assertThat(stage.queuedBytes() + stage.heldBytes() + stage.openTransfers()).isZero();
    }
    assertThat(tally.get(Tally.Shed.MAX_TRANSFERS)).isEqualTo(1);
    assertThat(tally.get(Tally.Shed.MAX_QUEUE_BYTES)).isPositive();
    assertThat(found).hasSize(2);
  }
}
