package org.soundtoll.licensing;

import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.soundtoll.licensing.sql.Database;
import org.soundtoll.licensing.sql.Sql;

/** The matches of receivers who were considered, and the evidence for each. */
public final class Sightings {
  private static final String SELECT =
      "SELECT s.*, coalesce(t.title, '') AS title, coalesce(t.artist, '') AS artist"
          + " FROM sighting s LEFT JOIN track t ON t.id = s.track_id";

  private final Database database;

  Sightings(Database database) {
    this.database = database;
  }

  /**
   * A page of matches, newest first.
   *
   * @param beforeId the last id of the page before, or null
   */
  public List<Sighting> recent(@Nullable Long beforeId, int limit) throws IOException {
    return database.read(
        sql ->
            sql.list(
                SELECT + " WHERE s.id < ? ORDER BY s.id DESC LIMIT ?",
                Sightings::read,
                beforeId == null ? Long.MAX_VALUE : beforeId,
                limit));
  }

  /** The match that a charge was made for, until it is erased. */
  public Optional<Sighting> of(Charge charge) throws IOException {
    return database.read(sql -> of(sql, charge));
  }

  static Optional<Sighting> of(Sql sql, Charge charge) throws SQLException {
    Charge.Origin origin = charge.origin();
    return origin == null
        ? Optional.empty()
        : sql.first(SELECT + " WHERE s.id = ?", Sightings::read, origin.sightingId());
  }

  private static Sighting read(ResultSet row) throws SQLException {
    return new Sighting(
        row.getLong("id"),
        Sql.instant(row, "captured_at"),
        row.getString("track_id"),
        row.getString("title"),
        row.getString("artist"),
        row.getString("carrier"),
        row.getDouble("delivered_share"),
        row.getDouble("bit_error_rate"),
        row.getString("tier"),
        Sql.constant(row, "outcome", Outcome.class),
        row.getString("evidence"));
  }
}
