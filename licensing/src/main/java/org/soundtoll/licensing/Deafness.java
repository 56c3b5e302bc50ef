package org.soundtoll.licensing;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.soundtoll.licensing.sql.Sql;

/**
 * Knows when nobody took RADIUS reports. An address may have changed hands then, with both the Stop
 * and the Start lost, so a session that was not reported since proves nothing.
 */
final class Deafness {
  static final Duration HEARTBEAT = Duration.ofSeconds(10);

  /** Access servers repeat a report for about this long. */
  private static final Duration TOLERATED = Duration.ofSeconds(30);

  private Deafness() {}

  static void noteListening(Sql sql, Instant now) throws SQLException {
    Instant before = listenedAt(sql);
    if (before != null && now.isAfter(before.plus(TOLERATED))) {
      sql.update("INSERT INTO radius_break VALUES (?) ON CONFLICT DO NOTHING", before);
    }
    sql.update(
        "INSERT INTO setting VALUES ('radius_listened_at', ?)"
            + " ON CONFLICT (name) DO UPDATE SET value = excluded.value",
        now.toString());
  }

  /** When the last break before this time began, or {@link Instant#MIN}. */
  static Instant before(Sql sql, Instant at) throws SQLException {
    Instant listened = listenedAt(sql);
    if (listened != null && at.isAfter(listened.plus(TOLERATED))) {
      return listened;
    }
    return sql.first(
            "SELECT began_at FROM radius_break WHERE began_at < ? ORDER BY began_at DESC LIMIT 1",
            row -> Sql.instant(row, "began_at"),
            at)
        .orElse(Instant.MIN);
  }

  private static @Nullable Instant listenedAt(Sql sql) throws SQLException {
    return sql.first(
            "SELECT value FROM setting WHERE name = 'radius_listened_at'",
            row -> Instant.parse(row.getString(1)))
        .orElse(null);
  }
}
