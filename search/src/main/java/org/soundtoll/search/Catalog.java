package org.soundtoll.search;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Snippet;
import org.soundtoll.search.index.SlidingSearch;
import org.soundtoll.search.store.Snapshot;
import org.soundtoll.search.store.Store;
import org.soundtoll.search.store.TrackRecord;
import org.soundtoll.search.store.WindowPlan;
import org.soundtoll.search.tier.TierKeeper;
import org.soundtoll.search.tier.Tiers;

/**
 * The fingerprints of a set of tracks, in a folder, and the search over them. Safe for any number
 * of threads and processes: each sees the others' commits within a second or two.
 *
 * <p>A method that meets a damaged file throws {@link UncheckedIOException}.
 */
public final class Catalog implements TrackStore {
  private static final int COPY_BATCH_TRACKS = 1000;
  private static final Duration REFRESH_INTERVAL = Duration.ofMillis(500);
  private static final Duration REBALANCE_INTERVAL = Duration.ofSeconds(10);

  private final Path folder;
  private final Store store;
  private final TierKeeper keeper;
  private final AtomicBoolean mergeQueued = new AtomicBoolean();
  private final Map<String, String> lastFailures = new ConcurrentHashMap<>();
  private final ScheduledExecutorService upkeep =
      Executors.newScheduledThreadPool(
          3, Thread.ofPlatform().name("catalog-", 1).daemon().factory());

  private Catalog(Path folder, Store store, TierKeeper keeper) {
    this.folder = folder;
    this.store = store;
    this.keeper = keeper;
  }

  /** Opens the catalogue in a folder of its own. A missing folder is an empty catalogue. */
  public static Catalog open(Path folder, SearchOptions options) throws IOException {
    WindowPlan plan = options.plan();
    Store store = new Store(folder, plan);
    TierKeeper keeper =
        new TierKeeper(store, folder, plan, options.hotBytes(), options.popularityHalfLife());
    Catalog catalog = new Catalog(folder, store, keeper);
    catalog.repeat("follow the catalogue", REFRESH_INTERVAL, keeper::refresh);
    Duration interval =
        Collections.min(List.of(REBALANCE_INTERVAL, options.popularityHalfLife().dividedBy(2)));
    catalog.repeat("update the hot tier", interval, () -> keeper.rebalance(interval));
    return catalog;
  }

  @Override
  public CatalogWriter writer() {
    return new CatalogWriter(this::commit);
  }

  @Override
  public List<Nomination> nominate(Snippet snippet) {
    return nominate(snippet, SlidingSearch.USUAL_BIT_ERROR_RATE);
  }

  /**
   * This catalogue with a slower search, which also nominates what differs in up to this share of
   * its bits. It is for looking into a dispute, not for charging.
   */
  @Override
  public TrackIndex widened(double maxBitErrorRate) {
    double rate = Math.max(maxBitErrorRate, SlidingSearch.USUAL_BIT_ERROR_RATE);
    return new TrackIndex() {
      @Override
      public List<Nomination> nominate(Snippet snippet) {
        return Catalog.this.nominate(snippet, rate);
      }

      @Override
      public @Nullable Fingerprint fingerprint(String trackId) {
        return Catalog.this.fingerprint(trackId);
      }

      @Override
      public boolean isPreferred(String trackId) {
        return Catalog.this.isPreferred(trackId);
      }
    };
  }

  private List<Nomination> nominate(Snippet snippet, double maxBitErrorRate) {
    try (Tiers tiers = keeper.acquireWarm()) {
      return Nominator.nominate(tiers, snippet, maxBitErrorRate);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public @Nullable Fingerprint fingerprint(String trackId) {
    try (Tiers tiers = keeper.acquire()) {
      TrackRecord hot = tiers.findHot(trackId);
      TrackRecord record =
          hot != null && hot.isIntact() ? hot : tiers.snapshot().find(trackId, true);
      return record == null ? null : record.fingerprint();
    }
  }

  @Override
  public boolean isPreferred(String trackId) {
    try (Snapshot snapshot = snapshot()) {
      return snapshot.isPreferred(trackId);
    }
  }

  @Override
  public @Nullable String digest(String trackId) {
    try (Snapshot snapshot = snapshot()) {
      TrackRecord record = snapshot.find(trackId, false);
      return record == null ? null : record.digest();
    }
  }

  @Override
  public int size() {
    try (Snapshot snapshot = snapshot()) {
      return snapshot.size();
    }
  }

  /** Gives the id of every track of one commit, in no particular order. */
  public void forEachId(Consumer<String> action) {
    try (Snapshot snapshot = snapshot()) {
      snapshot.records().forEach(record -> action.accept(record.id()));
    }
  }

  /**
   * Puts every track of one commit, with its mark, into another catalogue.
   *
   * @param committed told the number of tracks so far, after each of the writer's commits
   */
  public void copyTo(CatalogWriter writer, IntConsumer committed) throws IOException {
    try (Snapshot snapshot = snapshot()) {
      Iterator<TrackRecord> records = snapshot.whollyIntactRecords().iterator();
      for (int count = 1; records.hasNext(); count++) {
        TrackRecord record = records.next();
        writer.put(record);
        writer.setPreferred(record.id(), snapshot.isPreferred(record.id()));
        if (count % COPY_BATCH_TRACKS == 0 || !records.hasNext()) {
          writer.commit();
          committed.accept(count);
        }
      }
    }
  }

  /** Counts a match towards the track's place in the hot tier. */
  public void recordMatch(String trackId) {
    keeper.recordMatch(trackId);
  }

  @Override
  public CatalogStatistics statistics() {
    try (Tiers tiers = keeper.acquire()) {
      Snapshot snapshot = tiers.snapshot();
      return new CatalogStatistics(
          snapshot.generation(),
          snapshot.size(),
          snapshot.segments().size(),
          snapshot.segments().stream().mapToLong(live -> live.segment().windows()).sum(),
          snapshot.byteSize(),
          tiers.hotTracks(),
          tiers.hot().stream().mapToLong(live -> live.segment().byteSize()).sum(),
          keeper.promotions(),
          keeper.demotions());
    }
  }

  /** Takes up other processes' commits now, instead of within a second. */
  void refresh() throws IOException {
    keeper.refresh();
  }

  Path folder() {
    return folder;
  }

  void replaceFile(Path file, byte[] content) throws IOException {
    store.replaceFile(file, content);
  }

  /** The commit that searches see. The caller closes it. */
  Snapshot snapshot() {
    try (Tiers tiers = keeper.acquire()) {
      return tiers.snapshot().retain();
    }
  }

  void commit(
      Collection<TrackRecord> added, Collection<String> removed, Map<String, Boolean> preferences)
      throws IOException {
    store.commit(added, removed, preferences);
    keeper.refresh();
    if (mergeQueued.compareAndSet(false, true)) {
      upkeep.execute(() -> attempt("merge segments", this::merge));
    }
  }

  private synchronized void merge() throws IOException {
    mergeQueued.set(false);
    store.merge();
  }

  private interface Chore {
    void run() throws IOException;
  }

  private void repeat(String what, Duration interval, Chore chore) {
    long millis = interval.toMillis();
    upkeep.scheduleWithFixedDelay(
        () -> attempt(what, chore), millis, millis, TimeUnit.MILLISECONDS);
  }

  /** A chore that fails leaves the catalogue as it was, and is reported once for each cause. */
  private void attempt(String what, Chore chore) {
    try {
      chore.run();
      lastFailures.remove(what);
    } catch (IOException | RuntimeException | Error e) {
      String cause = e instanceof IOException ? String.valueOf(e.getMessage()) : e.toString();
      if (!cause.equals(lastFailures.put(what, cause))) {
        LoggerFactory.getLogger(Catalog.class).warn("cannot {}: {}", what, cause);
      }
    }
  }

  /** Waits for the merges that this catalogue's commits started, and saves popularity. */
  @Override
  public void close() {
    upkeep.close();
    attempt("save popularity", keeper::close);
    store.close();
  }
}
