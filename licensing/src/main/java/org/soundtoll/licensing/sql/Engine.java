package org.soundtoll.licensing.sql;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;

/** All that differs between the databases, in daily use. Its text names the ledger. */
sealed interface Engine permits Sqlite, Postgres {
  /** How long a writer waits for its turn. */
  Duration LOCK_TIMEOUT = Duration.ofMinutes(2);

  static boolean isLostConnection(SQLException failure) {
    String state = String.valueOf(failure.getSQLState());
    return state.startsWith("08") || state.startsWith("57P");
  }

  default int maxIdleConnections() {
    return Integer.MAX_VALUE;
  }

  Sql connect() throws SQLException;

  /** A reader gets a snapshot. A writer waits until it is the only one, in any process. */
  void begin(Sql sql, boolean writing) throws SQLException;

  IOException explain(SQLException failure);

  boolean hasTable(Sql sql, String name) throws SQLException;

  /** Runs the migrations, beside other processes that do the same. */
  void migrate(Database database) throws IOException;
}
