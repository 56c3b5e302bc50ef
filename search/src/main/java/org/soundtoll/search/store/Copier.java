package org.soundtoll.search.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.soundtoll.search.store.Folder.Job;

/** Makes one folder's last commit the next commit of another. */
public final class Copier {
  private Copier() {}

  /**
   * Searches go on in both folders, and changes wait. If it fails, the target is as it was.
   *
   * @param live whichever of the two folders other processes may be using
   * @return the number of tracks
   */
  public static int copy(Path from, Path to, Path live) throws IOException {
    Folder source = new Folder(from);
    if (!from.equals(live) && !Files.exists(source.manifestPath())) {
      throw new IOException(from + ": there is no catalogue here");
    }
    Folder locked = new Folder(live);
    return locked.withLock(Job.MERGE, () -> locked.withLock(Job.COMMIT, () -> copy(source, to)));
  }

  private static int copy(Folder source, Path to) throws IOException {
    Manifest copied = source.readManifest();
    Folder target = new Folder(Files.createDirectories(to));
    long generation = copied.generation();
    try {
      target.initialise();
      generation = Math.max(generation, target.readManifest().generation());
    } catch (DamagedFileException e) {
      // Damage is what a restore is for. The copy's own generation will do.
      generation++;
    }
    List<Manifest.Entry> entries = target.orUndo(() -> copySegments(copied, source, target));
    target.commitAfresh(new Manifest(generation + 1, entries, copied.preferred()));
    return entries.stream().mapToInt(Manifest.Entry::liveTracks).sum();
  }

  private static List<Manifest.Entry> copySegments(Manifest copied, Folder source, Folder target)
      throws IOException {
    List<Manifest.Entry> entries = new ArrayList<>();
    for (Manifest.Entry entry : copied.entries()) {
      entries.add(
          new Manifest.Entry(
              copyFile(entry.trackFile(), source, target),
              copyFile(entry.indexFile(), source, target),
              entry.tracks(),
              entry.removed()));
    }
    return entries;
  }

  private static String copyFile(String name, Folder source, Folder target) throws IOException {
    String copy = Folder.anotherName(name);
    Folder.sync(Files.copy(source.resolve(name), target.resolve(copy)));
    return copy;
  }
}
