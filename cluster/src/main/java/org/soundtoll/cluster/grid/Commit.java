package org.soundtoll.cluster.grid;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.ignite.Ignite;
import org.apache.ignite.IgniteCache;
import org.apache.ignite.transactions.Transaction;
import org.apache.ignite.transactions.TransactionConcurrency;
import org.apache.ignite.transactions.TransactionIsolation;
import org.soundtoll.search.store.TrackRecord;

/**
 * A writer's changes as one transaction. Applying it twice leaves the same tracks, so one whose
 * outcome is unknown is simply applied again.
 */
public record Commit(
    Collection<TrackRecord> added, Collection<String> removed, Map<String, Boolean> preferences) {

  public void apply(Ignite ignite, Duration timeout) {
    IgniteCache<String, Long> counters = ignite.cache(Caches.COUNTERS);
    IgniteCache<String, String> stamps = ignite.cache(Caches.STAMPS);
    IgniteCache<String, byte[]> records = ignite.cache(Caches.RECORDS);
    Set<String> ids = new TreeSet<>(removed);
    ids.addAll(preferences.keySet());
    Map<String, byte[]> newRecords = new TreeMap<>();
    added.forEach(record -> newRecords.put(record.id(), record.bytes().toArray(JAVA_BYTE)));
    ids.addAll(newRecords.keySet());

    try (Transaction transaction = begin(ignite, timeout)) {
      // Reading the counter locks it, so writers take turns and cannot deadlock.
      Long generation = counters.get(Caches.GENERATION);
      stamps.putAll(newStamps(stamps.getAll(ids)));
      records.removeAll(new TreeSet<>(removed));
      records.putAll(newRecords);
      counters.put(Caches.GENERATION, generation == null ? 1 : generation + 1);
      transaction.commit();
    }
    // A node may have read that number before the tracks reached it. This one is certain.
    try (Transaction transaction = begin(ignite, timeout)) {
      counters.put(Caches.GENERATION, counters.get(Caches.GENERATION) + 1);
      transaction.commit();
    }
  }

  private static Transaction begin(Ignite ignite, Duration timeout) {
    return ignite
        .transactions()
        .txStart(
            TransactionConcurrency.PESSIMISTIC,
            TransactionIsolation.REPEATABLE_READ,
            timeout.toMillis(),
            0);
  }

  /** As on one machine: a replaced track keeps its mark, and a removed one loses it. */
  Map<String, String> newStamps(Map<String, String> old) {
    Map<String, String> next = new TreeMap<>(old);
    removed.forEach(id -> next.computeIfPresent(id, (_, _) -> Stamp.REMOVED));
    for (TrackRecord record : added) {
      Stamp before = Stamp.parse(next.get(record.id()));
      next.put(record.id(), Stamp.of(record, before != null && before.preferred()).text());
    }
    preferences.forEach(
        (id, preferred) -> {
          Stamp stamp = Stamp.parse(next.get(id));
          if (stamp != null) {
            next.put(id, new Stamp(preferred, stamp.checksum(), stamp.digest()).text());
          }
        });
    return next;
  }
}
