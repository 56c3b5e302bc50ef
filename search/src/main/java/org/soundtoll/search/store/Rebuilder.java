package org.soundtoll.search.store;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.soundtoll.search.store.Folder.Job;

/**
 * Makes every index anew from the stored fingerprints, in one commit. Other writers wait, and
 * searches go on with the commit before.
 */
public final class Rebuilder {
  private final Folder folder;
  private final WindowPlan plan;
  private final List<Manifest.Entry> entries = new ArrayList<>();
  private final List<String> losses = new ArrayList<>();
  private long generation;

  public Rebuilder(Path folder, WindowPlan plan) {
    this.folder = new Folder(folder);
    this.plan = plan;
  }

  /** Returns a line for each thing that could not be restored. */
  public List<String> rebuild() throws IOException {
    return folder.withLock(Job.MERGE, () -> folder.withLock(Job.COMMIT, this::rebuildLocked));
  }

  /** The number of tracks after the rebuild. */
  public int tracks() {
    return entries.stream().mapToInt(Manifest.Entry::liveTracks).sum();
  }

  private List<String> rebuildLocked() throws IOException {
    folder.commitAfresh(folder.orUndo(this::writeSegments));
    return losses;
  }

  private Manifest writeSegments() throws IOException {
    Manifest old;
    try {
      old = folder.readManifest();
    } catch (DamagedFileException e) {
      gatherWithoutManifest(e.finding());
      return new Manifest(generation, entries, Set.of());
    }
    generation = old.generation() + 1;
    for (Manifest.Entry entry : old.entries()) {
      restore(entry);
    }
    return new Manifest(generation, entries, old.preferred());
  }

  private void restore(Manifest.Entry entry) throws IOException {
    Path path = folder.resolve(entry.trackFile());
    try (Arena arena = Arena.ofConfined()) {
      SealedFile.open(path, SealedFile.Kind.TRACKS, arena).verify();
    } catch (DamagedFileException e) {
      salvage(entry, e.finding());
      return;
    }
    String index = folder.writeIndex(Job.MERGE, generation, entry.trackFile(), plan);
    entries.add(new Manifest.Entry(entry.trackFile(), index, entry.tracks(), entry.removed()));
  }

  private void salvage(Manifest.Entry entry, String finding) throws IOException {
    try (Arena arena = Arena.ofConfined()) {
      List<TrackRecord> records =
          Salvage.liveRecords(folder.resolve(entry.trackFile()), entry.removed(), arena);
      write(records);
      if (records.size() < entry.liveTracks()) {
        losses.add(
            "%s. %d of its %d tracks are lost: add them again."
                .formatted(finding, entry.liveTracks() - records.size(), entry.liveTracks()));
      }
    }
  }

  /** The newest version of each track wins. */
  private void gatherWithoutManifest(String finding) throws IOException {
    List<String> files = folder.trackFiles().reversed();
    generation = files.isEmpty() ? 1 : Folder.generationOf(files.getFirst()) + 1;
    Set<String> seen = new HashSet<>();
    for (String file : files) {
      try (Arena arena = Arena.ofConfined()) {
        List<TrackRecord> records = Salvage.liveRecords(folder.resolve(file), new BitSet(), arena);
        write(records.stream().filter(record -> seen.add(record.id())).toList());
      }
    }
    losses.add(
        finding
            + ". The tracks were gathered without it, so removed ones may be back,"
            + " and none is marked preferred.");
  }

  private void write(List<TrackRecord> records) throws IOException {
    if (!records.isEmpty()) {
      entries.add(folder.writeSegment(Job.MERGE, generation, records, plan));
    }
  }
}
