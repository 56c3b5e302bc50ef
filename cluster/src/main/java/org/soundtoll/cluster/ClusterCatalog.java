package org.soundtoll.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import javax.cache.CacheException;
import org.apache.ignite.Ignite;
import org.apache.ignite.IgniteException;
import org.apache.ignite.cache.query.ScanQuery;
import org.jspecify.annotations.Nullable;
import org.soundtoll.cluster.call.Answer;
import org.soundtoll.cluster.call.ColdTier;
import org.soundtoll.cluster.call.Connection;
import org.soundtoll.cluster.call.Operation;
import org.soundtoll.cluster.call.PackedSnippet;
import org.soundtoll.cluster.grid.Caches;
import org.soundtoll.cluster.grid.Commit;
import org.soundtoll.cluster.grid.Grid;
import org.soundtoll.cluster.grid.Stamp;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Snippet;
import org.soundtoll.search.Catalog;
import org.soundtoll.search.CatalogStatistics;
import org.soundtoll.search.CatalogWriter;
import org.soundtoll.search.Nomination;
import org.soundtoll.search.SearchOptions;
import org.soundtoll.search.TrackStore;
import org.soundtoll.search.store.TrackRecord;

/**
 * The catalogue that the data nodes hold, sharded by track. Safe for any number of threads.
 *
 * <p>A method that cannot reach its data tries again for {@link ClusterOptions#commandTimeout}, and
 * then throws an {@link UnreachableException}, unchecked where it must be. It never answers from a
 * part of the catalogue. A commit returns once it is on the disks and in the indexes of the nodes.
 */
public final class ClusterCatalog implements TrackStore {
  private static final Duration RETRY_INTERVAL = Duration.ofMillis(200);
  private static final int COPY_BATCH = 1000;

  private final ClusterOptions options;
  private final Connection connection;
  private final ColdTier cold;
  private volatile @Nullable SensorSearch sensor;

  private volatile boolean gaveUpLast;

  private interface Attempt<T extends @Nullable Object> {
    T run() throws UnreachableException;
  }

  /** Starts to join the cluster, and returns at once. */
  public ClusterCatalog(ClusterOptions options) throws IOException {
    this.options = options;
    connection = new Connection(options);
    cold = new ColdTier(connection);
  }

  /** The search for live traffic, which never waits for the cluster. It closes with this. */
  public SensorSearch openSensor(Path hotFolder, SearchOptions search) throws IOException {
    SensorSearch opened = new SensorSearch(this, options, hotFolder, search);
    sensor = opened;
    return opened;
  }

  /** For benchmarks, and no supported API. */
  public Connection connection() {
    return connection;
  }

  /** Asks every node now. */
  public ClusterStatus status() {
    try {
      return ClusterStatus.of(connection.poll(Operation.STATUS, options.searchTimeout()));
    } catch (UnreachableException e) {
      return ClusterStatus.unreachable(String.valueOf(e.getMessage()));
    }
  }

  /** Waits until the status passes the test or the time is up, and returns the last one. */
  public ClusterStatus await(Predicate<ClusterStatus> test, Duration patience) {
    long deadline = System.nanoTime() + patience.toNanos();
    ClusterStatus status = status();
    while (!test.test(status) && System.nanoTime() < deadline && connection.pause(RETRY_INTERVAL)) {
      status = status();
    }
    return status;
  }

  private static ClusterStatus whole(ClusterStatus status) throws UnreachableException {
    if (status.trouble() != null) {
      throw new UnreachableException(status.trouble());
    }
    return status;
  }

  @Override
  public List<Nomination> nominate(Snippet snippet) {
    byte[] packed = PackedSnippet.pack(snippet);
    return unchecked(() -> cold.nominate(packed)).nominations();
  }

  @Override
  public @Nullable Fingerprint fingerprint(String trackId) {
    TrackRecord record = this.<@Nullable TrackRecord>unchecked(() -> cold.fetch(trackId));
    return record == null ? null : record.fingerprint();
  }

  @Override
  public boolean isPreferred(String trackId) {
    Stamp stamp = stamp(trackId);
    return stamp != null && stamp.preferred();
  }

  @Override
  public @Nullable String digest(String trackId) {
    Stamp stamp = stamp(trackId);
    return stamp == null ? null : stamp.digest();
  }

  private @Nullable Stamp stamp(String trackId) {
    return this.<@Nullable Stamp>unchecked(() -> cold.stamp(trackId));
  }

  @Override
  public int size() {
    return unchecked(() -> whole(status())).tracks();
  }

  /** Of what is in reach. On a sensor it is as of a second ago, and asks nobody. */
  @Override
  public CatalogStatistics statistics() {
    SensorSearch live = sensor;
    ClusterStatus status = live == null ? status() : live.status();
    CatalogStatistics hot =
        live == null ? new CatalogStatistics(0, 0, 0, 0, 0, 0, 0, 0, 0) : live.hotStatistics();
    return new CatalogStatistics(
        status.generation(),
        Math.max(status.tracks(), hot.hotTracks()),
        0,
        status.nodes().stream().mapToLong(ClusterStatus.Node::windows).sum(),
        status.nodes().stream().mapToLong(ClusterStatus.Node::fileBytes).sum(),
        hot.hotTracks(),
        hot.hotBytes(),
        hot.promotions(),
        hot.demotions());
  }

  @Override
  public CatalogWriter writer() {
    return new CatalogWriter(
        (added, removed, preferences) -> {
          store(added, removed, preferences);
          awaitIndexes();
        });
  }

  /**
   * Puts all of another catalogue in. A node reads a whole partition to index a change in it, so
   * this waits for the indexes only once.
   *
   * @param committed told the number of tracks so far, after each commit
   */
  public void load(Catalog source, IntConsumer committed) throws IOException {
    source.copyTo(new CatalogWriter(this::store), committed);
    awaitIndexes();
  }

  private void store(
      Collection<TrackRecord> added, Collection<String> removed, Map<String, Boolean> preferences)
      throws IOException {
    patiently(
        () -> {
          // Ignite would wait without end for a cluster that is not serving.
          connection.askAll(Operation.STATUS, new byte[0]);
          new Commit(added, removed, preferences)
              .apply(connection.ignite(), options.commandTimeout());
          return true;
        });
  }

  private void awaitIndexes() throws UnreachableException {
    patiently(
        () -> {
          Map<String, @Nullable Answer> answers =
              connection.poll(Operation.CATCH_UP, options.commandTimeout());
          for (Map.Entry<String, @Nullable Answer> node : answers.entrySet()) {
            if (node.getValue() == null) {
              throw new UnreachableException(
                  "the change is stored, but node " + node.getKey() + " has not indexed it");
            }
          }
          return whole(ClusterStatus.of(answers));
        });
  }

  /**
   * Puts every track, with its mark, into another catalogue. It goes a partition at a time, so a
   * change that is made meanwhile may or may not be in the copy.
   *
   * @param committed told the number of tracks so far, after each of the writer's commits
   */
  public void copyTo(CatalogWriter writer, IntConsumer committed) throws IOException {
    patiently(() -> whole(status()));
    int count = 0;
    for (int partition = 0; partition < Caches.PARTITIONS; partition++) {
      int number = partition;
      for (Map.Entry<String, Stamp> track : patiently(() -> stamps(number)).entrySet()) {
        byte[] bytes = patiently(() -> records(Set.of(track.getKey()))).get(track.getKey());
        if (bytes != null) {
          writer.put(new TrackRecord(MemorySegment.ofArray(bytes)));
          writer.setPreferred(track.getKey(), track.getValue().preferred());
          if (++count % COPY_BATCH == 0) {
            writer.commit();
            committed.accept(count);
          }
        }
      }
    }
    writer.commit();
    committed.accept(count);
  }

  private Map<String, byte[]> records(Set<String> ids) throws UnreachableException {
    return connection.ignite().<String, byte[]>cache(Caches.RECORDS).getAll(ids);
  }

  private Map<String, Stamp> stamps(int partition) throws UnreachableException {
    Ignite ignite = connection.ignite();
    Map<String, Stamp> stamps = new HashMap<>();
    for (var entry :
        ignite.cache(Caches.STAMPS).query(new ScanQuery<String, String>(partition)).getAll()) {
      Stamp stamp = Stamp.parse(entry.getValue());
      if (stamp != null) {
        stamps.put(entry.getKey(), stamp);
      }
    }
    return stamps;
  }

  private <T extends @Nullable Object> T unchecked(Attempt<T> attempt) {
    try {
      return patiently(attempt);
    } catch (UnreachableException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  private <T extends @Nullable Object> T patiently(Attempt<T> attempt) throws UnreachableException {
    long began = System.nanoTime();
    // Other threads of a command that is failing need not each wait their full time.
    long deadline = gaveUpLast ? began : began + options.commandTimeout().toNanos();
    String cause;
    do {
      try {
        T result = attempt.run();
        gaveUpLast = false;
        return result;
      } catch (UnreachableException | IgniteException | CacheException | IllegalStateException e) {
        cause = Grid.reason(e);
      }
    } while (System.nanoTime() < deadline && connection.pause(RETRY_INTERVAL));
    gaveUpLast = true;
    throw new UnreachableException(
        "gave up on the cluster after " + options.commandTimeout().toSeconds() + " s: " + cause);
  }

  @Override
  public void close() {
    SensorSearch live = sensor;
    if (live != null) {
      live.close();
    }
    connection.close();
  }
}
