package org.soundtoll.cluster.node;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;
import javax.cache.Cache;
import javax.cache.CacheException;
import org.apache.ignite.Ignite;
import org.apache.ignite.IgniteCache;
import org.apache.ignite.IgniteException;
import org.apache.ignite.cache.query.QueryCursor;
import org.apache.ignite.cache.query.ScanQuery;
import org.apache.ignite.internal.IgniteEx;
import org.apache.ignite.internal.processors.cache.distributed.dht.topology.GridDhtLocalPartition;
import org.apache.ignite.internal.processors.cache.distributed.dht.topology.GridDhtPartitionState;
import org.soundtoll.cluster.call.Answer;
import org.soundtoll.cluster.call.Call;
import org.soundtoll.cluster.call.Holdings;
import org.soundtoll.cluster.call.Nominations;
import org.soundtoll.cluster.call.Operation;
import org.soundtoll.cluster.call.PackedSnippet;
import org.soundtoll.cluster.grid.Caches;
import org.soundtoll.cluster.grid.Stamp;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.search.Catalog;
import org.soundtoll.search.CatalogStatistics;
import org.soundtoll.search.CatalogWriter;
import org.soundtoll.search.store.TrackRecord;

/**
 * An ordinary {@link Catalog} of every partition that this node owns, as primary or as backup,
 * derived from Ignite's copy. It follows each partition's update counter, so commits, rebalancing
 * and a restart are all one case. For one life of an Ignite instance.
 */
public final class LocalIndex implements Call.Answerer {
  private static final int BATCH_TRACKS = 4096;
  private static final long GENERATION_WAIT_MILLIS = 1000;

  /** What the index is known to hold. Swapped whole. */
  private record Indexed(BitSet vouched, long generation, long[] counters, int[] tracks) {}

  private final Ignite ignite;
  private final Catalog catalog;
  private final LongAdder searches;
  private volatile Indexed indexed =
      new Indexed(new BitSet(), 0, new long[Caches.PARTITIONS], new int[Caches.PARTITIONS]);
  private volatile boolean serving;
  private BitSet assigned = new BitSet();

  public LocalIndex(Ignite ignite, Catalog catalog, LongAdder searches) {
    this.ignite = ignite;
    this.catalog = catalog;
    this.searches = searches;
  }

  /** While the node does not serve, it vouches for nothing. */
  public void setServing(boolean serving) {
    this.serving = serving;
  }

  public BitSet vouched() {
    return serving ? indexed.vouched() : new BitSet();
  }

  @Override
  public Answer answer(Operation operation, byte[] request) throws IOException {
    if (operation == Operation.CATCH_UP && serving) {
      catchUp();
    }
    Indexed before = indexed;
    byte[] body =
        switch (operation) {
          case STATUS, CATCH_UP -> holdings(before);
          case NOMINATE -> nominate(request, before.vouched());
          case FETCH -> fetch(new String(request, UTF_8));
          case STAMP -> stampOf(new String(request, UTF_8)).getBytes(UTF_8);
        };
    // A partition may have been dropped from the index meanwhile.
    BitSet vouched = (BitSet) before.vouched().clone();
    vouched.and(vouched());
    return new Answer(vouched, before.generation(), body);
  }

  private byte[] holdings(Indexed now) {
    CatalogStatistics sizes = catalog.statistics();
    return new Holdings(now.tracks(), sizes.windows(), sizes.fileBytes(), searches.sum()).encode();
  }

  private byte[] nominate(byte[] packed, BitSet vouched) {
    searches.increment();
    return Nominations.encode(
        catalog.nominate(PackedSnippet.unpack(packed)).stream()
            .filter(found -> vouched.get(Caches.partitionOf(found.trackId())))
            .toList());
  }

  private byte[] fetch(String id) {
    String stamp = catalog.digest(id);
    Fingerprint track = catalog.fingerprint(id);
    return stamp == null || track == null
        ? new byte[0]
        : TrackRecord.of(id, stamp, track).bytes().toArray(JAVA_BYTE);
  }

  private String stampOf(String id) {
    String stamp = catalog.digest(id);
    return stamp == null ? Stamp.REMOVED : stamp;
  }

  /** Indexes what has changed. When it throws, it no longer vouches for what it left undone. */
  public synchronized void catchUp() throws IOException {
    Indexed old = indexed;
    long generation = generation(old.generation());
    long[] counters = new long[Caches.PARTITIONS];
    BitSet owned = new BitSet();
    BitSet ownedOrComing = new BitSet();
    readPartitions(counters, owned, ownedOrComing);

    BitSet kept = (BitSet) old.vouched().clone();
    kept.and(owned);
    BitSet gained = (BitSet) owned.clone();
    gained.andNot(kept);
    BitSet changed = (BitSet) gained.clone();
    kept.stream().filter(p -> counters[p] != old.counters()[p]).forEach(changed::set);
    indexed = new Indexed(kept, old.generation(), old.counters(), old.tracks());

    int[] tracks = Arrays.copyOf(old.tracks(), Caches.PARTITIONS);
    try {
      CatalogWriter writer = catalog.writer();
      if (!gained.isEmpty() || !ownedOrComing.equals(assigned)) {
        dropStrays(writer, ownedOrComing, gained);
      }
      for (int partition : changed.stream().toArray()) {
        tracks[partition] = counters[partition] == 0 ? 0 : index(partition, writer);
      }
      writer.commit();
    } catch (IOException | RuntimeException e) {
      BitSet unchanged = (BitSet) kept.clone();
      unchanged.andNot(changed);
      indexed = new Indexed(unchanged, old.generation(), old.counters(), old.tracks());
      throw e;
    }
    assigned = ownedOrComing;
    indexed = new Indexed(owned, generation, counters, tracks);
  }

  /** The counter lives on another node, which may be the one that just died. */
  private long generation(long otherwise) {
    try {
      IgniteCache<String, Long> counters = ignite.cache(Caches.COUNTERS);
      Long generation = counters.getAsync(Caches.GENERATION).get(GENERATION_WAIT_MILLIS);
      return generation == null ? 0 : generation;
    } catch (IgniteException | CacheException e) {
      return otherwise;
    }
  }

  /** Ignite's public API cannot tell a whole partition from one that is still being copied here. */
  private void readPartitions(long[] counters, BitSet owned, BitSet ownedOrComing) {
    var cache = Objects.requireNonNull(((IgniteEx) ignite).cachex(Caches.STAMPS), "it has stopped");
    for (GridDhtLocalPartition partition : cache.context().topology().localPartitions()) {
      GridDhtPartitionState state = partition.state();
      counters[partition.id()] = partition.updateCounter();
      owned.set(partition.id(), state == GridDhtPartitionState.OWNING);
      ownedOrComing.set(
          partition.id(),
          state != GridDhtPartitionState.RENTING && state != GridDhtPartitionState.EVICTED);
    }
  }

  /** Tracks of partitions that went elsewhere, and those that a regained partition lacks. */
  private void dropStrays(CatalogWriter writer, BitSet ownedOrComing, BitSet gained) {
    IgniteCache<String, String> stamps = ignite.cache(Caches.STAMPS);
    catalog.forEachId(
        id -> {
          int partition = Caches.partitionOf(id);
          if (!ownedOrComing.get(partition) || (gained.get(partition) && stamps.get(id) == null)) {
            writer.remove(id);
          }
        });
  }

  /** Returns the number of tracks in the partition. */
  private int index(int partition, CatalogWriter writer) throws IOException {
    IgniteCache<String, byte[]> records = ignite.cache(Caches.RECORDS);
    ScanQuery<String, String> scan = new ScanQuery<String, String>(partition).setLocal(true);
    int count = 0;
    try (QueryCursor<Cache.Entry<String, String>> stamps =
        ignite.cache(Caches.STAMPS).query(scan)) {
      for (Cache.Entry<String, String> entry : stamps) {
        String id = entry.getKey();
        Stamp stamp = Stamp.parse(entry.getValue());
        count += stamp == null ? 0 : 1;
        if (entry.getValue().equals(stampOf(id))) {
          continue;
        }
        byte[] bytes = stamp == null ? null : records.get(id);
        if (stamp == null || bytes == null) {
          writer.remove(id);
        } else {
          // From the record, since a commit may have replaced it after its stamp was read.
          TrackRecord record = new TrackRecord(MemorySegment.ofArray(bytes));
          writer.put(id, Stamp.of(record, stamp.preferred()).text(), record.fingerprint());
        }
        if (writer.pending() >= BATCH_TRACKS) {
          writer.commit();
        }
      }
    }
    return count;
  }
}
