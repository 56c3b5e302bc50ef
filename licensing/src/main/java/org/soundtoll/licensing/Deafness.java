package org.soundtoll.licensing;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.soundtoll.licensing.sql.Sql;

/**
 * Knows when nobody last took RADIUS reports. An address may have changed hands then, with both the
 * Stop and the Start lost, so a session that was not reported since proves nothing.
 */
final class Deafness {
  static final Duration HEARTBEAT = Duration.ofSeconds(10);

  /** Access servers repeat a report for about this long. */
  private static final Duration TOLERATED = Duration.ofSeconds(30);

  private static final String LISTENED = "radius_listened_at";
  private static final String DEAF = "radius_deaf_from";

  private Deafness() {}

  static void noteListening(Sql sql, Instant now) throws SQLException {
    Instant before = get(sql, LISTENED);
    if (before != null && now.isAfter(before.plus(TOLERATED))) {
      put(sql, DEAF, before);
    }
    put(sql, LISTENED, now);
  }

  /** When the last break before this time began, or {@link Instant#MIN}. */
  static Instant before(Sql sql, Instant at) throws SQLException {
    Instant listened = get(sql, LISTENED);
    if (listened != null && at.isAfter(listened.plus(TOLERATED))) {
      return listened;
    }
    Instant deaf = get(sql, DEAF);
    return deaf != null && at.isAfter(deaf) ? deaf : Instant.MIN;
  }

  private static @Nullable Instant get(Sql sql, String name) throws SQLException {
    return sql.first(
            "SELECT value FROM setting WHERE name = ?",
            row -> Instant.parse(row.getString(1)),
            name)
        .orElse(null);
  }

  private static void put(Sql sql, String name, Instant time) throws SQLException {
    sql.update(
        "INSERT INTO setting VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET value = excluded.value",
        name,
        time.toString());
  }
}
