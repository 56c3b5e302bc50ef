package org.soundtoll.search.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.PrimitiveIterator;
import org.soundtoll.search.store.Folder.Job;

/** Rewrites some segments as one, without their removed tracks. Needs the merge lock. */
final class Merge {
  private final Folder folder;
  private final Snapshot base;
  private final List<LiveSegment> sources;

  Merge(Folder folder, Snapshot base, List<LiveSegment> sources) {
    this.folder = folder;
    this.base = base;
    this.sources = sources;
  }

  /** Returns whether there was anything to merge. */
  boolean run(WindowPlan plan) throws IOException {
    if (sources.isEmpty()) {
      return false;
    }
    Manifest.Entry merged;
    try {
      merged = folder.writeSegment(Job.MERGE, base.generation(), Records::new, plan);
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    }
    return folder.withLock(
        Job.COMMIT,
        () -> {
          folder.commit(swapIn(merged, folder.readManifest()));
          folder.deleteLeftovers(Job.COMMIT);
          return true;
        });
  }

  /** Carries over the removals that were committed while the merge ran. */
  private Manifest swapIn(Manifest.Entry merged, Manifest now) {
    List<Manifest.Entry> entries = new ArrayList<>(now.entries());
    BitSet removed = new BitSet();
    int number = 0;
    for (LiveSegment source : sources) {
      String name = base.manifest().entries().get(base.segments().indexOf(source)).trackFile();
      Manifest.Entry entry =
          entries.stream().filter(e -> e.trackFile().equals(name)).findAny().orElse(null);
      entries.remove(entry);
      for (PrimitiveIterator.OfInt tracks = source.tracks().iterator(); tracks.hasNext(); ) {
        int track = tracks.nextInt();
        removed.set(number++, entry == null || entry.removed().get(track));
      }
    }
    if (removed.cardinality() < number) {
      entries.add(merged.withRemoved(removed));
    }
    return now.next(entries, now.preferred());
  }

  /** The live records of the sources. A damaged one stops the merge, which would bless it. */
  private final class Records implements Iterator<TrackRecord> {
    private int source;
    private int track;

    @Override
    public boolean hasNext() {
      while (source < sources.size()) {
        track = sources.get(source).removed().nextClearBit(track);
        if (track < sources.get(source).segment().tracks().count()) {
          return true;
        }
        source++;
        track = 0;
      }
      return false;
    }

    @Override
    public TrackRecord next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      return sources.get(source).segment().tracks().whollyIntactRecord(track++);
    }
  }
}
