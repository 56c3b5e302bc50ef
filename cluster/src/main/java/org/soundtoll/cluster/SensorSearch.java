package org.soundtoll.cluster;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.soundtoll.cluster.call.ColdTier;
import org.soundtoll.cluster.sensor.HotTier;
import org.soundtoll.cluster.sensor.Session;
import org.soundtoll.cluster.sensor.Tape;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.MemoryBudget;
import org.soundtoll.fingerprint.Recording;
import org.soundtoll.search.CatalogStatistics;
import org.soundtoll.search.Recognition;
import org.soundtoll.search.Recognizer;
import org.soundtoll.search.SearchOptions;
import org.soundtoll.search.TrackIndex;
import org.soundtoll.search.Transcript;

/**
 * Recognition on a sensor: the hot tier here, the cold tier in the cluster. A transfer is always
 * heard to its end, and loses at most one {@link ClusterOptions#searchTimeout} to a failure. What
 * could not be decided comes back as fingerprints, for the caller to keep. Safe for any number of
 * threads.
 */
public final class SensorSearch {
  private static final Logger LOG = LoggerFactory.getLogger(SensorSearch.class);
  private static final Duration WATCH_INTERVAL = Duration.ofSeconds(1);
  private static final Duration FAILURE_MEMORY = Duration.ofSeconds(5);

  private record Failure(String cause, long at) {}

  private final ClusterCatalog cluster;
  private final ClusterOptions options;
  private final ColdTier cold;
  private final HotTier hot;
  private final ScheduledExecutorService watcher =
      Executors.newSingleThreadScheduledExecutor(
          Thread.ofPlatform().name("cluster-watch").daemon().factory());
  private volatile ClusterStatus status = ClusterStatus.unreachable("joining it");
  private volatile long reachedAt = System.nanoTime();
  private volatile @Nullable Failure failure;
  private String hotTrouble = "";

  SensorSearch(ClusterCatalog cluster, ClusterOptions options, Path hotFolder, SearchOptions search)
      throws IOException {
    this.cluster = cluster;
    this.options = options;
    cold = new ColdTier(cluster.connection());
    hot = new HotTier(hotFolder, search);
    var _ =
        watcher.scheduleWithFixedDelay(
            this::watch, 0, WATCH_INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
  }

  private void watch() {
    ClusterStatus before = status;
    ClusterStatus now = cluster.status();
    if (now.trouble() == null) {
      reachedAt = System.nanoTime();
      updateHotTier(now.generation());
      if (before.trouble() != null) {
        LOG.info("The cluster is in reach, with {} tracks", now.tracks());
      }
    } else if (before.trouble() == null) {
      LOG.warn("Lost the cluster: {}", now.trouble());
    }
    status = now;
  }

  private void updateHotTier(long generation) {
    try {
      hot.update(generation, WATCH_INTERVAL);
      hotTrouble = "";
    } catch (IOException | RuntimeException e) {
      String trouble = String.valueOf(e.getMessage());
      if (!trouble.equals(hotTrouble)) {
        LOG.warn("cannot update the hot tier: {}", trouble);
      }
      hotTrouble = trouble;
    }
  }

  /** As of a second or so ago. */
  public ClusterStatus status() {
    return status;
  }

  /** Why the catalogue cannot be searched, or null. Nodes may answer and yet fail to search. */
  public @Nullable String trouble() {
    Failure last = failure;
    if (status.trouble() != null || last == null) {
      return status.trouble();
    }
    return System.nanoTime() - last.at() < FAILURE_MEMORY.toNanos() ? last.cause() : null;
  }

  private void noteFailure(Session session) {
    String cause = session.failure();
    if (cause != null) {
      if (trouble() == null) {
        LOG.warn("A search failed, and will be tried again: {}", cause);
      }
      failure = new Failure(cause, System.nanoTime());
    }
  }

  /**
   * Reads a recording that was just opened to its end.
   *
   * @param budget for the snippets that are kept meanwhile
   * @param decorated lets the caller time the searches
   */
  public Finding recognize(
      Recording recording, MemoryBudget budget, UnaryOperator<TrackIndex> decorated)
      throws IOException {
    try (Tape tape = new Tape(budget)) {
      Session session = new Session(cold, isReachable(), hot, usableHotTier(), tape::add);
      List<Recognition> results = new Recognizer(decorated.apply(session)).recognize(recording);
      noteFailure(session);
      if (session.isSure(results, usableHotTier()) || isTooShortForAnyTrack(recording)) {
        return decided(session, results);
      } else if (!tape.isWhole()) {
        return new Finding.Lost();
      }
      Transcript transcript = tape.transcript(recording);
      return session.isPartial() ? new Finding.Undecided(transcript) : review(transcript, false);
    }
  }

  private static boolean isTooShortForAnyTrack(Recording recording) {
    return recording.heardSamples() < Hifp.samples(Recognizer.MIN_AGREED_SECONDS);
  }

  /** Searches the whole cluster for what was heard while it was away. */
  public Finding review(Finding.Undecided waiting) {
    return review(waiting.transcript(), true);
  }

  private Finding review(Transcript transcript, boolean heardBlind) {
    Session session = new Session(cold, isReachable(), hot, HotTier.Contents.NONE, _ -> {});
    List<Recognition> results =
        session.isPartial() ? List.of() : new Recognizer(session).review(transcript);
    noteFailure(session);
    if (session.isPartial()) {
      return new Finding.Undecided(transcript);
    }
    return heardBlind && wantedMoreAudio(results.getFirst())
        ? new Finding.Lost()
        : decided(session, results);
  }

  /** With the cluster there, recognition would have gone back for more. So this is no miss. */
  private static boolean wantedMoreAudio(Recognition result) {
    return switch (result) {
      case Recognition.Unknown(Recognition.NearMiss miss) ->
          miss != null && miss.refusal() == Recognition.Refusal.TOO_LITTLE_AGREES;
      case Recognition.TooShort _ -> true;
      default -> false;
    };
  }

  private Finding decided(Session session, List<Recognition> results) {
    for (Recognition result : results) {
      if (result instanceof Recognition.Match match) {
        hot.recordMatch(match.evidence().trackId());
      }
    }
    session.vet(results);
    return new Finding.Decided(results);
  }

  private boolean isReachable() {
    return status.trouble() == null;
  }

  /** A twin may have been added since the cluster was last seen, so trust in the tier runs out. */
  private HotTier.Contents usableHotTier() {
    return isReachable() || System.nanoTime() - reachedAt < options.hotAloneFor().toNanos()
        ? hot.contents()
        : HotTier.Contents.NONE;
  }

  CatalogStatistics hotStatistics() {
    return hot.statistics();
  }

  void close() {
    watcher.close();
    hot.close();
  }
}
