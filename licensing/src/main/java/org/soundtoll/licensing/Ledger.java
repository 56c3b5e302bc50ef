package org.soundtoll.licensing;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.soundtoll.licensing.sheet.SheetWriter;
import org.soundtoll.licensing.sql.Conditions;
import org.soundtoll.licensing.sql.Database;
import org.soundtoll.licensing.sql.Sql;

/** Reads charges and their entries. */
public final class Ledger {
  private static final String UNBALANCED_CHARGES =
      """
      SELECT c.id FROM charge c JOIN terms t ON t.id = c.terms_id
      WHERE c.state <> coalesce(
          (SELECT state FROM entry WHERE charge_id = c.id ORDER BY id DESC LIMIT 1), '')
        OR (SELECT sum(amount_minor) FROM entry WHERE charge_id = c.id AND currency = t.currency)
          <> CASE WHEN c.state = 'accepted' THEN t.price_minor ELSE 0 END
      LIMIT 20
      """;
  private static final String WRONG_TOTALS =
      """
      SELECT state, currency FROM (
        SELECT state, currency, charges, amount_minor FROM total
        UNION ALL
        SELECT c.state, t.currency, -count(*), -sum(t.price_minor)
        FROM charge c JOIN terms t ON t.id = c.terms_id GROUP BY c.state, t.currency) sides
      GROUP BY state, currency HAVING sum(charges) <> 0 OR sum(amount_minor) <> 0
      """;

  private final Database database;

  /** The charges in one state and one currency. */
  public record Total(ChargeState state, long charges, Money amount) {}

  /** An entry, and its charge as that is now. */
  public record Line(Entry entry, Charge charge) {}

  Ledger(Database database) {
    this.database = database;
  }

  /** Gives the charges, oldest first. */
  public void forEachCharge(ChargeFilter filter, Sink<Charge> sink) throws IOException {
    Conditions conditions = filter.conditions();
    database.scan(
        sql ->
            sql.each(
                Journal.SELECT_CHARGES + conditions.where() + " ORDER BY c.id",
                row -> sink.accept(Journal.readCharge(row)),
                conditions.arguments()));
  }

  /**
   * A page of charges, newest first.
   *
   * @param beforeId the last id of the page before, or null
   */
  public List<Charge> charges(ChargeFilter filter, @Nullable Long beforeId, int limit)
      throws IOException {
    Conditions conditions = filter.conditions().andIfGiven("c.id < ?", beforeId);
    return database.read(
        sql ->
            sql.list(
                Journal.SELECT_CHARGES + conditions.where() + " ORDER BY c.id DESC LIMIT ?",
                Journal::readCharge,
                conditions.arguments(limit)));
  }

  public Optional<Charge> charge(long id) throws IOException {
    return database.read(sql -> Journal.find(sql, id));
  }

  /** A charge's entries, oldest first. */
  public List<Entry> entries(long chargeId) throws IOException {
    return database.read(sql -> Journal.entries(sql, chargeId));
  }

  /** Gives the entries that were written on those days, in the order of writing. */
  public void forEachLine(Days days, Sink<Line> sink) throws IOException {
    Conditions conditions = days.restrict(new Conditions(), "e.day");
    database.scan(
        sql ->
            sql.each(
                Journal.SELECT_LINES + conditions.where() + " ORDER BY e.id",
                row -> sink.accept(Journal.readLine(row)),
                conditions.arguments()));
  }

  /** The same as CSV. The column {@code owed_minor} adds up to what is owed, in each currency. */
  public void writeCsv(Days days, Appendable out) throws IOException {
    SheetWriter sheet =
        new SheetWriter(
            out,
            "entry recorded_at charge state actor receiver subscriber transfer_day track_id title"
                + " artist isrc rights_holder price_minor owed_minor currency remark");
    forEachLine(
        days,
        line -> {
          Entry entry = line.entry();
          Charge charge = line.charge();
          Terms terms = charge.terms();
          sheet.row(
              entry.id(),
              entry.recordedAt(),
              charge.id(),
              entry.state(),
              entry.actor(),
              charge.receiver(),
              charge.subscriberId(),
              charge.day(),
              terms.trackId(),
              terms.title(),
              terms.artist(),
              terms.isrc(),
              terms.rightsHolder(),
              terms.price().minor(),
              entry.amount().minor(),
              entry.amount().currency(),
              entry.remark());
        });
  }

  /** Kept up with every entry, so it costs the same however long the ledger is. */
  public List<Total> totals() throws IOException {
    return database.read(
        sql ->
            sql.list(
                "SELECT * FROM total WHERE charges > 0 ORDER BY currency, state",
                row ->
                    new Total(
                        Sql.constant(row, "state", ChargeState.class),
                        row.getLong("charges"),
                        new Money(row.getLong("amount_minor"), row.getString("currency")))));
  }

  /** A line for each way in which the file is damaged or the books do not balance. */
  public List<String> verify() throws IOException {
    List<String> findings = new ArrayList<>(database.damage());
    database.scan(
        sql -> {
          sql.each(
              UNBALANCED_CHARGES,
              row -> findings.add("charge " + row.getLong(1) + " disagrees with its entries"));
          sql.each(
              WRONG_TOTALS,
              row ->
                  findings.add(
                      "the total of %s charges in %s disagrees with the charges"
                          .formatted(row.getString(1), row.getString(2))));
        });
    return findings;
  }
}
