package org.soundtoll.licensing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.soundtoll.licensing.sql.Database;
import org.soundtoll.licensing.sql.Transplant;

/** Takes a data directory's ledger to PostgreSQL. */
public final class LedgerMove {
  private LedgerMove() {}

  /**
   * Copies every row, ids included, into an empty database, in one transaction. From then on the
   * file refuses every change, even from a process that has it open.
   *
   * @return the rows of each table
   */
  public static Map<String, Long> move(Path dataDirectory, DatabaseOptions target)
      throws IOException {
    Path file = dataDirectory.resolve(Licensing.FILE_NAME);
    if (!Files.exists(file)) {
      throw new IOException(dataDirectory + ": there is no ledger here, so nothing to move");
    }
    try (Database from = Database.open(file);
        Database to = target.connect()) {
      if (!new Ledger(from).verify().isEmpty()) {
        throw new IOException(file + " is damaged. See 'soundtoll ledger verify'.");
      }
      return from.write(source -> Transplant.move(source, to));
    }
  }

  /** A receiver who is charged in a file that was left behind would be charged again. */
  static void requireNothingLeftBehind(Path file) throws IOException {
    if (Files.exists(file)) {
      try (Database left = Database.open(file)) {
        if (left.read(sql -> sql.exists("SELECT 1 FROM charge") && !Transplant.wasMoved(sql))) {
          throw new IOException(
              file
                  + " holds charges, and the configuration names another database."
                  + " Take them along with 'soundtoll ledger move', or put the file away.");
        }
      }
    }
  }
}
