package org.soundtoll.search.store;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.soundtoll.search.store.Folder.Job;

/** Reads and commits the snapshots of one folder, beside any number of other processes. */
public final class Store implements AutoCloseable {
  private final Folder folder;
  private final WindowPlan plan;
  private Snapshot latest = new Snapshot(Manifest.EMPTY, List.of());

  /** Nothing is read until the first {@link #snapshot}, and nothing made until the first commit. */
  public Store(Path folder, WindowPlan plan) {
    this.folder = new Folder(folder);
    this.plan = plan;
  }

  /** The latest commit on the disk. The caller closes it. */
  public synchronized Snapshot snapshot() throws IOException {
    Manifest manifest = folder.readManifest();
    while (!manifest.equals(latest.manifest())) {
      try {
        Snapshot opened = open(manifest);
        latest.close();
        latest = opened;
      } catch (DamagedFileException e) {
        // A merge may have deleted a file since the manifest was read.
        Manifest newer = folder.readManifest();
        if (newer.equals(manifest)) {
          throw e;
        }
        manifest = newer;
      }
    }
    return latest.retain();
  }

  private Snapshot open(Manifest manifest) throws IOException {
    List<String> alreadyOpen =
        latest.manifest().entries().stream().map(Manifest.Entry::indexFile).toList();
    List<LiveSegment> segments = new ArrayList<>();
    try {
      for (Manifest.Entry entry : manifest.entries()) {
        int known = alreadyOpen.indexOf(entry.indexFile());
        Segment segment =
            known >= 0
                ? latest.segments().get(known).segment().retain()
                : Segment.open(
                    folder.resolve(entry.trackFile()), folder.resolve(entry.indexFile()));
        segments.add(new LiveSegment(segment, entry.removed()));
      }
    } catch (IOException | RuntimeException e) {
      segments.forEach(live -> live.segment().close());
      throw e;
    }
    return new Snapshot(manifest, segments);
  }

  /**
   * Makes all of these changes durable, or none of them.
   *
   * @param added tracks with different ids, each of which replaces a track with its id; read twice
   * @param removed ids, whose tracks also stop being preferred
   * @param preferences ignored for ids that are not in the catalogue after the other changes
   */
  public void commit(
      Iterable<TrackRecord> added, Collection<String> removed, Map<String, Boolean> preferences)
      throws IOException {
    folder.withLock(
        Job.COMMIT,
        () -> {
          folder.initialise();
          folder.deleteLeftovers(Job.COMMIT);
          try (Snapshot base = snapshot()) {
            folder.commit(apply(base, added, removed, preferences));
          } finally {
            folder.deleteLeftovers(Job.COMMIT);
          }
          return true;
        });
  }

  private Manifest apply(
      Snapshot base,
      Iterable<TrackRecord> added,
      Collection<String> removed,
      Map<String, Boolean> preferences)
      throws IOException {
    List<BitSet> gone = base.segments().stream().map(s -> (BitSet) s.removed().clone()).toList();
    removed.forEach(id -> markRemoved(base, id, gone));
    Set<String> addedAndMarked = new HashSet<>();
    for (TrackRecord record : added) {
      String id = record.id();
      markRemoved(base, id, gone);
      if (preferences.containsKey(id)) {
        addedAndMarked.add(id);
      }
    }
    Set<String> preferred = new HashSet<>(base.manifest().preferred());
    removed.forEach(preferred::remove);
    preferences.forEach(
        (id, wanted) -> {
          boolean kept = !removed.contains(id) && base.find(id, false) != null;
          if (wanted && (kept || addedAndMarked.contains(id))) {
            preferred.add(id);
          } else {
            preferred.remove(id);
          }
        });
    List<Manifest.Entry> entries = new ArrayList<>();
    for (int i = 0; i < gone.size(); i++) {
      Manifest.Entry entry = base.manifest().entries().get(i).withRemoved(gone.get(i));
      if (entry.liveTracks() > 0) {
        entries.add(entry);
      }
    }
    if (added.iterator().hasNext()) {
      entries.add(folder.writeSegment(Job.COMMIT, base.generation() + 1, added, plan));
    }
    return base.manifest().next(entries, preferred);
  }

  private static void markRemoved(Snapshot base, String id, List<BitSet> gone) {
    for (int i = 0; i < gone.size(); i++) {
      int track = base.segments().get(i).find(id);
      if (track >= 0) {
        gone.get(i).set(track);
      }
    }
  }

  /** Replaces a small file of the folder that is no part of any commit, all at once. */
  public void replaceFile(Path file, byte[] content) throws IOException {
    folder.withLock(
        Job.ASIDE,
        () -> {
          Folder.replace(file, content);
          return true;
        });
  }

  /** Merges segments until the policy asks for no more. Commits and searches go on meanwhile. */
  public void merge() throws IOException {
    folder.withLock(
        Job.MERGE,
        () -> {
          boolean merged = true;
          while (merged) {
            folder.deleteLeftovers(Job.MERGE);
            try (Snapshot base = snapshot()) {
              merged = new Merge(folder, base, MergePolicy.choose(base.segments(), plan)).run(plan);
            } finally {
              folder.deleteLeftovers(Job.MERGE);
            }
          }
          return true;
        });
  }

  @Override
  public synchronized void close() {
    latest.close();
    latest = new Snapshot(Manifest.EMPTY, List.of());
  }
}
