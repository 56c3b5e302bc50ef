package org.soundtoll.licensing.sql;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.util.Map;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;

/** Keeps the file at the schema version that this code was written for. */
final class Schema {
  /** The number of the last migration. */
  static final int VERSION = 2;

  private Schema() {}

  static void ensureCurrent(Database database, DataSource source, Path file) throws IOException {
    if (isCurrent(database, file)) {
      return;
    }
    // Flyway has no lock for SQLite, and a file lock does not exclude this process's own threads.
    synchronized (Schema.class) {
      Path lock = file.resolveSibling(file.getFileName() + ".lock");
      try (FileChannel channel =
          FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
        channel.lock();
        if (!isCurrent(database, file)) {
          database.useWriteAheadLog();
          Migration.run(source, file);
        }
      }
    }
  }

  private static boolean isCurrent(Database database, Path file) throws IOException {
    long version = database.read(Schema::version);
    if (version > VERSION) {
      throw new IOException(
          "%s: the ledger has version %d, but this Soundtoll reads up to %d. Upgrade Soundtoll."
              .formatted(file, version, VERSION));
    }
    return version == VERSION;
  }

  private static long version(Sql sql) throws SQLException {
    if (!sql.exists("SELECT 1 FROM sqlite_schema WHERE name = 'flyway_schema_history'")) {
      return 0;
    }
    return sql.number(
            "SELECT max(CAST(version AS INTEGER)) FROM flyway_schema_history WHERE success")
        .orElse(0L);
  }

  /** A class of its own, so that an ordinary start loads nothing of Flyway. */
  private static final class Migration {
    private static final String FOLDER = "classpath:org/soundtoll/licensing/migrations/";

    static void run(DataSource source, Path file) throws IOException {
      try {
        Flyway.configure(Schema.class.getClassLoader())
            .dataSource(source)
            .locations(FOLDER + "common", FOLDER + "sqlite")
            .placeholders(
                Map.of("serial", "INTEGER PRIMARY KEY AUTOINCREMENT", "clustered", "WITHOUT ROWID"))
            // One transaction with its history rows, so that a kill leaves all or nothing.
            .group(true)
            .load()
            .migrate();
      } catch (FlywayException e) {
        for (Throwable cause = e; cause != null; cause = cause.getCause()) {
          if (cause instanceof SQLException refusal) {
            throw Database.explain(refusal, file);
          }
        }
        throw new IOException(file + ": cannot upgrade the ledger: " + e.getMessage(), e);
      }
    }
  }
}
