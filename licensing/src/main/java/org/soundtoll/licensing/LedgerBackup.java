package org.soundtoll.licensing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.soundtoll.licensing.sql.Database;

/** Copies the ledger's file while it is in use. */
public final class LedgerBackup {
  private static final List<String> SUFFIXES = List.of("", "-wal", "-shm", ".lock");

  private LedgerBackup() {}

  /** Writes one snapshot to a new file while charging goes on. */
  public static void save(Path dataDirectory, Path newFile) throws IOException {
    try (Database live = Database.open(dataDirectory.resolve(Licensing.FILE_NAME))) {
      live.copyTo(newFile);
    }
  }

  /**
   * Replaces the books in one transaction, which processes that have them open see at once. The ids
   * that the replaced books gave out are not given out again.
   *
   * @param replaced a new file for the books as they were, if there were any
   * @return false if those were damaged and were moved there instead, so that a process that has
   *     them open must start again
   */
  public static boolean restore(Path backup, Path dataDirectory, Path replaced) throws IOException {
    Path file = dataDirectory.resolve(Licensing.FILE_NAME);
    Path staged = dataDirectory.resolve("restoring.db");
    delete(staged);
    try {
      Database.createPrivately(staged);
      try (var out = Files.newOutputStream(staged)) {
        Files.copy(backup, out);
      }
      // Opening the copy brings an older backup's schema up to date.
      try (Database source = Database.open(staged)) {
        boolean inPlace = !Files.exists(file) || keep(file, replaced);
        try (Database live = Database.open(file)) {
          live.replaceWith(source);
        }
        return inPlace;
      }
    } finally {
      delete(staged);
    }
  }

  private static boolean keep(Path file, Path replaced) throws IOException {
    try (Database live = Database.open(file)) {
      live.copyTo(replaced);
      return true;
    } catch (IOException e) {
      if (!Database.isDamage(e)) {
        throw e;
      }
    }
    for (String suffix : SUFFIXES) {
      if (Files.exists(Path.of(file + suffix))) {
        Files.move(
            Path.of(file + suffix), Path.of(replaced + suffix), StandardCopyOption.ATOMIC_MOVE);
      }
    }
    return false;
  }

  private static void delete(Path file) throws IOException {
    for (String suffix : SUFFIXES) {
      Files.deleteIfExists(Path.of(file + suffix));
    }
  }
}
