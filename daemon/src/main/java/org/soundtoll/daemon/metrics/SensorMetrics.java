package org.soundtoll.daemon.metrics;

import static org.soundtoll.daemon.metrics.Metrics.label;

import java.util.Objects;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.soundtoll.cluster.ClusterStatus;
import org.soundtoll.daemon.audio.AudioStage;
import org.soundtoll.daemon.audio.Backlog;
import org.soundtoll.daemon.capture.LiveCapture;
import org.soundtoll.daemon.pipeline.Pipeline;
import org.soundtoll.daemon.pipeline.Tally;
import org.soundtoll.licensing.Outcome;
import org.soundtoll.protocol.Carrier;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.WireEngine;
import org.soundtoll.search.Tier;
import org.soundtoll.search.TrackStore;

/** Names the figures of each stage of a running sensor. docs/operation.md lists them. */
public final class SensorMetrics {
  private static final String LIMIT_HELP = "Times that the configured limit was reached";

  private SensorMetrics() {}

  public static void register(
      Metrics metrics, LiveCapture capture, Pipeline pipeline, Tally tally) {
    metrics.counter(
        "kernel.drops", "Packets that the kernel had no room for", capture::kernelDrops);
    metrics.gauge("capture.up", "1 while the interface is up", () -> capture.isUp() ? 1 : 0);
    wire(metrics, capture.engine());
    audio(metrics, pipeline.audio(), tally);
    catalog(metrics, pipeline.catalog(), tally);
    metrics.gauge(
        "catalog.up",
        "1 while all of the catalogue is in reach",
        () -> pipeline.catalogTrouble() == null ? 1 : 0);
    if (pipeline.cluster() != null) {
      cluster(metrics, pipeline, tally);
    }
    each(
        metrics,
        tally,
        "outcomes",
        "What matches came to, by receiver",
        "outcome",
        Outcome.values());
    metrics.gauge(
        "ledger.up", "1 while matches can be written", () -> pipeline.trouble() == null ? 1 : 0);
    metrics.counter("notices", "Notices written to the ledger", tally::notices);
    each(metrics, tally, "write.failures", "Writes that failed", "target", Tally.Failure.values());
  }

  private static void wire(Metrics metrics, WireEngine engine) {
    for (WireCounter counter : WireCounter.values()) {
      LongSupplier source = () -> engine.count(counter);
      String name = counter.label();
      String words = name.replace('_', ' ');
      switch (counter.kind()) {
        case TOTAL -> metrics.counter(name, "Seen on the wire: " + words, source);
        case GAUGE -> metrics.gauge(name, "Held now: " + words, source);
        case ODDITY ->
            metrics.counter("oddities", "Damaged or odd traffic", source, "reason", name);
        case LIMIT -> metrics.counter("limit.hits", LIMIT_HELP, source, "limit", "wire." + name);
      }
    }
    for (Carrier carrier : Carrier.values()) {
      metrics.counter(
          "transfers",
          "Objects that crossed the wire, audio or not",
          () -> engine.transfers(carrier),
          "app_proto",
          carrier.appProto());
    }
  }

  private static void audio(Metrics metrics, AudioStage audio, Tally tally) {
    metrics.gauge("audio.open.transfers", "Audio transfers under way", audio::openTransfers);
    metrics.gauge("audio.queue.bytes", "Audio that waits for a decoder", audio::queuedBytes);
    metrics.gauge("audio.held.bytes", "Audio kept in order to look back", audio::heldBytes);
    for (Tally.Shed limit : Tally.Shed.values()) {
      metrics.counter(
          "limit.hits", LIMIT_HELP, () -> tally.get(limit), "limit", "audio." + label(limit));
    }
    metrics.counter("limit.hits", LIMIT_HELP, audio::heldRefusals, "limit", "audio.max_held_bytes");
    each(metrics, tally, "results", "What audio was found to be", "result", Tally.Result.values());
  }

  private static void catalog(Metrics metrics, TrackStore catalog, Tally tally) {
    each(metrics, tally, "tier.hits", "Matches by the tier that found them", "tier", Tier.values());
    String tracks = "Tracks in each tier";
    metrics.gauge("catalog.tracks", tracks, () -> catalog.statistics().hotTracks(), "tier", "hot");
    metrics.gauge(
        "catalog.tracks", tracks, () -> catalog.statistics().coldTracks(), "tier", "cold");
    metrics.gauge(
        "catalog.hot.bytes", "Memory of the hot tier", () -> catalog.statistics().hotBytes());
    metrics.gauge("catalog.file.bytes", "Size on disk", () -> catalog.statistics().fileBytes());
    metrics.counter("promotions", "Tracks made hot", () -> catalog.statistics().promotions());
    metrics.counter("demotions", "Tracks made cold", () -> catalog.statistics().demotions());
  }

  private static void cluster(Metrics metrics, Pipeline pipeline, Tally tally) {
    Supplier<ClusterStatus> status = () -> Objects.requireNonNull(pipeline.cluster());
    metrics.gauge("cluster.nodes", "Nodes that answer", () -> status.get().servingNodes());
    metrics.gauge(
        "cluster.single.copies",
        "Partitions that only one node answers for",
        () -> status.get().singleCopies());
    Backlog backlog = pipeline.audio().backlog();
    metrics.gauge("cluster.waiting.transfers", "Transfers that wait for it", backlog::transfers);
    metrics.gauge("cluster.waiting.bytes", "Their fingerprints", backlog::bytes);
    each(
        metrics,
        tally,
        "cluster.dropped",
        "Transfers given up while it was away",
        "reason",
        Tally.Dropped.values());
  }

  private static void each(
      Metrics metrics, Tally tally, String name, String help, String label, Enum<?>[] values) {
    for (Enum<?> value : values) {
      metrics.counter(name, help, () -> tally.get(value), label, label(value));
    }
  }
}
