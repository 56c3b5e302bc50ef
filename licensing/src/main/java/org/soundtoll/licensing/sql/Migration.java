package org.soundtoll.licensing.sql;

import java.io.IOException;
import java.sql.SQLException;
import java.util.Map;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;

/** A class of its own, so that an ordinary start loads nothing of Flyway. */
final class Migration {
  private static final String FOLDER = "classpath:org/soundtoll/licensing/migrations/";

  private Migration() {}

  /** Applies the common migrations, and those in the folder of this dialect. */
  static void run(
      Engine engine, DataSource source, String dialect, Map<String, String> placeholders)
      throws IOException {
    try {
      Flyway.configure(Migration.class.getClassLoader())
          .dataSource(source)
          .locations(FOLDER + "common", FOLDER + dialect)
          .placeholders(placeholders)
          // One transaction with its history rows, so that a kill leaves all or nothing.
          .group(true)
          .load()
          .migrate();
    } catch (FlywayException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof SQLException refusal) {
          throw engine.explain(refusal);
        }
      }
      throw new IOException(engine + ": cannot upgrade the ledger: " + e.getMessage(), e);
    }
  }
}
