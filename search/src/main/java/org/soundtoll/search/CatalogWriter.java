package org.soundtoll.search;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.search.store.Destination;
import org.soundtoll.search.store.TrackRecord;

/**
 * Gathers changes to a {@link Catalog} on the heap until they are committed. Safe for any number of
 * threads, and beside other writers in any process. It holds no lock between commits, so dropping
 * it discards what is pending.
 */
public final class CatalogWriter {
  private final Destination catalog;
  private final Map<String, TrackRecord> added = new LinkedHashMap<>();
  private final Set<String> removed = new HashSet<>();
  private final Map<String, Boolean> preferences = new HashMap<>();

  public CatalogWriter(Destination catalog) {
    this.catalog = catalog;
  }

  /**
   * Adds a track, or replaces the one with this id.
   *
   * @param id 1 to 4,096 bytes of UTF-8
   * @param digest any text of up to 4,096 bytes that identifies the source, for {@link
   *     Catalog#digest}
   */
  public void put(String id, String digest, Fingerprint fingerprint) {
    put(TrackRecord.of(id, digest, fingerprint));
  }

  /** Adds a track as another catalogue stores it. Its memory must last until the commit. */
  public synchronized void put(TrackRecord record) {
    added.put(record.id(), record);
  }

  /** Removes a track, if there is one with this id. */
  public synchronized void remove(String id) {
    added.remove(id);
    preferences.remove(id);
    removed.add(id);
  }

  /** Marks the track to charge among those that share its audio. Replacing it keeps the mark. */
  public synchronized void setPreferred(String id, boolean preferred) {
    preferences.put(id, preferred);
  }

  /** The number of changes since the last commit. */
  public synchronized int pending() {
    return added.size() + removed.size() + preferences.size();
  }

  /**
   * Applies the pending changes at once. When it returns they survive a crash, and this catalogue's
   * searches see them. When it throws they are still pending.
   */
  public synchronized void commit() throws IOException {
    if (pending() > 0) {
      catalog.commit(added.values(), removed, preferences);
      added.clear();
      removed.clear();
      preferences.clear();
    }
  }
}
