package org.soundtoll.search.store;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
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
    Folder locked = new Folder(live);
    return locked.withLock(
        Job.MERGE, () -> locked.withLock(Job.COMMIT, () -> copy(new Folder(from), to)));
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
    for (Manifest.Entry entry : copied.entries()) {
      copyFile(source.resolve(entry.trackFile()), target.resolve(entry.trackFile()));
      copyFile(source.resolve(entry.indexFile()), target.resolve(entry.indexFile()));
    }
    target.commit(new Manifest(generation + 1, copied.entries(), copied.preferred()));
    target.deleteLeftovers(Job.MERGE);
    target.deleteLeftovers(Job.COMMIT);
    return copied.entries().stream().mapToInt(Manifest.Entry::liveTracks).sum();
  }

  /** By way of another name, because a search may have the old file mapped. */
  private static void copyFile(Path from, Path to) throws IOException {
    Path partial = to.resolveSibling("copy.partial");
    try {
      Files.copy(from, partial, StandardCopyOption.REPLACE_EXISTING);
      try (FileChannel channel = FileChannel.open(partial, StandardOpenOption.READ)) {
        channel.force(true);
      }
      Files.move(partial, to, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }
}
