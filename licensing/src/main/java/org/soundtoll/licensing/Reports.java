package org.soundtoll.licensing;

import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.soundtoll.licensing.sheet.SheetWriter;
import org.soundtoll.licensing.sql.Conditions;
import org.soundtoll.licensing.sql.Database;

/** Usage and amounts for rights holders. */
public final class Reports {
  private static final List<ChargeState> STATES = List.of(ChargeState.values());

  /** Sums by terms first, so that text is read and sorted once for a track and not for a charge. */
  private static final String BY_TRACK =
      """
      SELECT u.period, t.rights_holder, t.isrc, t.track_id, t.currency, max(t.title) AS title,
        max(t.artist) AS artist, sum(u.notices) AS notices, sum(%s) AS owed, %s
      FROM (%s) u JOIN terms t ON t.id = u.terms_id
      GROUP BY u.period, t.rights_holder, t.isrc, t.track_id, t.currency
      ORDER BY u.period, t.rights_holder, t.isrc, t.track_id, t.currency LIMIT ? OFFSET ?
      """;

  private static final String BY_TRANSFER =
      """
      SELECT %s AS period, c.terms_id, c.state, count(*) AS charges, count(*) AS notices
      FROM charge c%s GROUP BY 1, 2, 3
      """;
  private static final String BY_BOOKING =
      """
      SELECT %s AS period, c.terms_id, e.state, count(*) AS charges, sum(e.amount_minor) AS booked,
        sum(CASE WHEN e.actor = 'system' AND e.state <> 'expired' THEN 1 ELSE 0 END) AS notices
      FROM entry e JOIN charge c ON c.id = e.charge_id%s GROUP BY 1, 2, 3
      """;

  private final Database database;

  /** How much time a row covers. */
  public enum Period {
    DAY("%s"),
    MONTH("substr(%s, 1, 7)"),
    QUARTER("substr(%1$s, 1, 5) || 'Q' || ((CAST(substr(%1$s, 6, 2) AS INTEGER) + 2) / 3)"),
    YEAR("substr(%s, 1, 4)"),
    ALL("CAST('all' AS TEXT)");

    private final String ofDay;

    Period(String ofDay) {
      this.ofDay = ofDay;
    }
  }

  /** Which day a charge counts on. */
  public enum Basis {
    /** That of the transfer, with the charge as it is now. A late answer changes a past period. */
    TRANSFER,
    /** Each entry counts on the day that it was written, so a past period never changes. */
    BOOKING
  }

  /**
   * What to report.
   *
   * @param rightsHolder null for all of them
   */
  public record Query(Days days, Period period, Basis basis, @Nullable String rightsHolder) {}

  Reports(Database database) {
    this.database = database;
  }

  /** Gives the rows in the order of period, rights holder and ISRC. */
  public void forEach(Query query, Sink<Usage> sink) throws IOException {
    rows(query, 0, Long.MAX_VALUE, sink);
  }

  /** A page of the same rows. */
  public List<Usage> page(Query query, long skipped, int limit) throws IOException {
    List<Usage> page = new ArrayList<>();
    rows(query, skipped, limit, page::add);
    return page;
  }

  public void writeCsv(Query query, Appendable out) throws IOException {
    String states = STATES.stream().map(ChargeState::toString).collect(Collectors.joining(" "));
    SheetWriter sheet =
        new SheetWriter(
            out,
            "period rights_holder isrc track_id title artist notices "
                + states
                + " amount amount_minor currency");
    forEach(
        query,
        usage -> {
          List<Object> cells =
              new ArrayList<>(
                  Arrays.asList(
                      usage.period(),
                      usage.rightsHolder(),
                      usage.isrc(),
                      usage.trackId(),
                      usage.title(),
                      usage.artist(),
                      usage.notices()));
          STATES.forEach(state -> cells.add(usage.count(state)));
          cells.addAll(
              List.of(usage.owed().major(), usage.owed().minor(), usage.owed().currency()));
          sheet.row(cells.toArray());
        });
  }

  private void rows(Query query, long skipped, long limit, Sink<Usage> sink) throws IOException {
    boolean booked = query.basis() == Basis.BOOKING;
    String day = booked ? "e.day" : "c.day";
    Conditions conditions =
        query
            .days()
            .restrict(new Conditions(), day)
            .andIfGiven(
                "c.terms_id IN (SELECT id FROM terms WHERE rights_holder = ?)",
                query.rightsHolder());
    String counts =
        STATES.stream()
            .map("sum(CASE WHEN u.state = '%1$s' THEN u.charges ELSE 0 END) AS n_%1$s"::formatted)
            .collect(Collectors.joining(", "));
    String text =
        BY_TRACK.formatted(
            booked
                ? "u.booked"
                : "CASE WHEN u.state = 'accepted' THEN u.charges * t.price_minor ELSE 0 END",
            counts,
            (booked ? BY_BOOKING : BY_TRANSFER)
                .formatted(query.period().ofDay.formatted(day), conditions.where()));
    Object[] arguments = conditions.arguments(limit, skipped);
    database.scan(sql -> sql.each(text, row -> sink.accept(read(row)), arguments));
  }

  private static Usage read(ResultSet row) throws SQLException {
    Map<ChargeState, Long> counts = new EnumMap<>(ChargeState.class);
    for (ChargeState state : STATES) {
      counts.put(state, row.getLong("n_" + state));
    }
    return new Usage(
        row.getString("period"),
        row.getString("rights_holder"),
        row.getString("isrc"),
        row.getString("track_id"),
        row.getString("title"),
        row.getString("artist"),
        row.getLong("notices"),
        counts,
        new Money(row.getLong("owed"), row.getString("currency")));
  }
}
