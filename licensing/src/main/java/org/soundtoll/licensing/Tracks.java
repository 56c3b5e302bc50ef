package org.soundtoll.licensing;

import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.text.Normalizer;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.soundtoll.licensing.sql.Database;
import org.soundtoll.licensing.sql.Sql;

/** The terms that each track is offered at today. A charge keeps those of its match. */
public final class Tracks {
  /** Up to this many tracks, a search reads them all and finds text in the middle of a name. */
  private static final int SCANNED_TRACKS = 100_000;

  private static final int MAX_HITS_PER_FIELD = 5_000;
  private static final Pattern MARKS = Pattern.compile("[\\u0300-\\u036f]");
  private static final String LAST_CHARACTER = Character.toString(Character.MAX_CODE_POINT);
  private static final String SELECT =
      "SELECT id AS track_id, title, artist, isrc, rights_holder, price_minor, currency, license_url"
          + " FROM track ";
  private static final String UPSERT =
      """
      INSERT INTO track VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
      ON CONFLICT (id) DO UPDATE SET title = excluded.title, artist = excluded.artist,
        isrc = excluded.isrc, rights_holder = excluded.rights_holder,
        price_minor = excluded.price_minor, currency = excluded.currency,
        license_url = excluded.license_url, title_key = excluded.title_key,
        artist_key = excluded.artist_key
      """;

  private final Database database;

  Tracks(Database database) {
    this.database = database;
  }

  /**
   * Adds or replaces all of the tracks, or none. Charging waits meanwhile, so give a large
   * catalogue in parts of some ten thousand.
   */
  public void putAll(Iterable<Terms> tracks) throws IOException {
    database.change(
        sql -> {
          long added = 0;
          for (Terms terms : tracks) {
            Optional<Terms> stored = find(sql, terms.trackId());
            added += stored.isEmpty() ? 1 : 0;
            if (!stored.equals(Optional.of(terms))) {
              put(sql, terms);
            }
          }
          addToCount(sql, added);
        });
  }

  public Optional<Terms> get(String id) throws IOException {
    return database.read(sql -> find(sql, id));
  }

  /** Returns how many of the tracks there were. Their charges stay. */
  public int removeAll(Collection<String> ids) throws IOException {
    return database.write(
        sql -> {
          int removed = 0;
          for (String id : ids) {
            removed += sql.update("DELETE FROM track WHERE id = ?", id);
          }
          addToCount(sql, -removed);
          return removed;
        });
  }

  public long count() throws IOException {
    return database.read(Tracks::count);
  }

  /** Gives every track, in the order of the ids. */
  public void forEach(Sink<Terms> sink) throws IOException {
    database.scan(sql -> sql.each(SELECT + "ORDER BY id", row -> sink.accept(read(row))));
  }

  /**
   * Finds tracks by id, ISRC, title or artist, whatever the case and accents. In a catalogue of
   * over 100,000 the text must begin the field, and each field yields 5,000 at most.
   *
   * @param text empty for every track
   * @param afterId the last id of the page before, or empty
   */
  public List<Terms> search(String text, String afterId, int limit) throws IOException {
    return search(text, afterId, limit, SCANNED_TRACKS);
  }

  List<Terms> search(String text, String afterId, int limit, int scannedTracks) throws IOException {
    String key = fold(text.strip());
    String isrc = Terms.normalizeIsrc(text).orElse("none");
    String page = " ORDER BY id LIMIT ?";
    return database.read(
        sql -> {
          if (key.isEmpty()) {
            return sql.list(SELECT + "WHERE id > ?" + page, Tracks::read, afterId, limit);
          }
          if (count(sql) <= scannedTracks) {
            String like = "%" + key.replaceAll("[!%_]", "!$0") + "%";
            return sql.list(
                SELECT
                    + "WHERE id > ? AND (isrc = ? OR lower(id) || ' ' || title_key || ' '"
                    + " || artist_key LIKE ? ESCAPE '!')"
                    + page,
                Tracks::read,
                afterId,
                isrc,
                like,
                limit);
          }
          String id = text.strip();
          String end = key + LAST_CHARACTER;
          String hits =
              String.join(
                  " UNION ",
                  between("id"),
                  between("isrc"),
                  between("title_key"),
                  between("artist_key"));
          return sql.list(
              SELECT + "WHERE id IN (" + hits + ") AND id > ?" + page,
              Tracks::read,
              id,
              id + LAST_CHARACTER,
              isrc,
              isrc,
              key,
              end,
              key,
              end,
              afterId,
              limit);
        });
  }

  static Optional<Terms> find(Sql sql, String id) throws SQLException {
    return sql.first(SELECT + "WHERE id = ?", Tracks::read, id);
  }

  static Terms read(ResultSet row) throws SQLException {
    return new Terms(
        row.getString("track_id"),
        row.getString("title"),
        row.getString("artist"),
        row.getString("isrc"),
        row.getString("rights_holder"),
        new Money(row.getLong("price_minor"), row.getString("currency")),
        row.getString("license_url"));
  }

  private static void put(Sql sql, Terms terms) throws SQLException {
    sql.update(
        UPSERT,
        terms.trackId(),
        terms.title(),
        terms.artist(),
        terms.isrc(),
        terms.rightsHolder(),
        terms.price().minor(),
        terms.price().currency(),
        terms.licenseUrl(),
        fold(terms.title()),
        fold(terms.artist()));
  }

  private static String between(String column) {
    return "SELECT id FROM (SELECT id FROM track WHERE %s BETWEEN ? AND ? ORDER BY %s LIMIT %d) hit"
        .formatted(column, column, MAX_HITS_PER_FIELD);
  }

  /** Kept beside the rows, since counting ten million of them takes seconds. */
  private static long count(Sql sql) throws SQLException {
    return sql.number("SELECT CAST(value AS BIGINT) FROM setting WHERE name = 'tracks'").orElse(0L);
  }

  private static void addToCount(Sql sql, long added) throws SQLException {
    if (added != 0) {
      sql.update(
          "INSERT INTO setting VALUES ('tracks', ?)"
              + " ON CONFLICT (name) DO UPDATE SET value = excluded.value",
          Long.toString(count(sql) + added));
    }
  }

  private static String fold(String text) {
    return MARKS
        .matcher(Normalizer.normalize(text, Normalizer.Form.NFKD))
        .replaceAll("")
        .toLowerCase(Locale.ROOT);
  }
}
