package org.soundtoll.licensing.sql;

import java.io.IOException;
import java.sql.SQLException;

/** The schema version that this code was written for. */
final class Schema {
  /** The number of the last migration. */
  static final int VERSION = 2;

  private Schema() {}

  /** Throws for a ledger that is newer. */
  static boolean isCurrent(Database database, Engine engine) throws IOException {
    long version = database.read(sql -> version(sql, engine));
    if (version > VERSION) {
      throw new IOException(
          "%s: the ledger has version %d, but this Soundtoll reads up to %d. Upgrade Soundtoll."
              .formatted(engine, version, VERSION));
    }
    return version == VERSION;
  }

  private static long version(Sql sql, Engine engine) throws SQLException {
    if (!engine.hasTable(sql, "flyway_schema_history")) {
      return 0;
    }
    return sql.number(
            "SELECT max(CAST(version AS INTEGER)) FROM flyway_schema_history WHERE success")
        .orElse(0L);
  }
}
