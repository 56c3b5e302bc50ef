package org.soundtoll.licensing;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.soundtoll.licensing.sql.Database;
import org.soundtoll.licensing.sql.Sql;

/**
 * Hands out and forgets what the books know of a person. Forgetting takes the receiver off a charge
 * and leaves its track, day, state and entries, so every total and report stays as it was.
 */
public final class PersonalData {
  private static final int FORGOTTEN_PER_COMMIT = 500;
  private static final String TOO_OLD =
      "SELECT id FROM charge WHERE address_key IS NOT NULL AND offered_at < ?"
          + " AND state NOT IN ('offered', 'disputed') ORDER BY offered_at LIMIT ?";
  private static final String OLD_SIGHTINGS =
      "SELECT id FROM sighting s WHERE recorded_at < ?"
          + " AND NOT EXISTS (SELECT 1 FROM charge WHERE sighting_id = s.id) LIMIT ?";
  private static final String OLD_LEASES = "SELECT id FROM lease WHERE seen_at < ? LIMIT ?";

  private final Database database;
  private final LicensingOptions options;
  private final InstantSource clock;

  /**
   * All that is kept of one person.
   *
   * @param subscriber null if they are known by an address only
   */
  public record Dossier(@Nullable Subscriber subscriber, List<Case> charges, List<Lease> leases) {}

  /** A charge with its entries and its evidence. */
  public record Case(Charge charge, List<Entry> entries, @Nullable Sighting sighting) {}

  /** An address that RADIUS accounting reported. */
  public record Lease(
      String network, int firstPort, int lastPort, Instant from, @Nullable Instant until) {}

  /**
   * What an erasure did.
   *
   * @param unsentWebhooks these will reach the billing system without a receiver
   * @param scrubbed false if a reader kept old pages alive in the database's log
   */
  public record Erasure(int charges, long unsentWebhooks, boolean scrubbed) {}

  PersonalData(Database database, LicensingOptions options, InstantSource clock) {
    this.database = database;
    this.options = options;
    this.clock = clock;
  }

  /**
   * Empty if nothing is known.
   *
   * @param who a subscriber's id, or an address that charges stand against
   */
  public Optional<Dossier> export(String who) throws IOException {
    return database.read(
        sql -> {
          Subscriber subscriber = Subscribers.find(sql, who).orElse(null);
          List<Case> cases = new ArrayList<>();
          for (long id : chargesOf(sql, who, subscriber)) {
            Charge charge = Journal.find(sql, id).orElseThrow();
            Sighting sighting = Sightings.of(sql, charge).orElse(null);
            cases.add(new Case(charge, Journal.entries(sql, id), sighting));
          }
          return subscriber == null && cases.isEmpty()
              ? Optional.empty()
              : Optional.of(
                  new Dossier(
                      subscriber, cases, subscriber == null ? List.of() : leases(sql, subscriber)));
        });
  }

  /** Forgets all that {@link #export} gives, or returns nothing if that is nothing. */
  public Optional<Erasure> erase(String who) throws IOException {
    Erasure done = database.write(sql -> erase(sql, who)).orElse(null);
    return done == null
        ? Optional.empty()
        : Optional.of(new Erasure(done.charges, done.unsentWebhooks, database.forgetDeleted()));
  }

  /**
   * Forgets what is past its retention period, and returns the number of charges among it. An open
   * offer or dispute waits until it is closed.
   */
  public long applyRetention() throws IOException {
    Instant now = clock.instant();
    Instant oldest = now.minus(options.charging().retention());
    Instant leasesSince = now.minus(options.radius().keepFor());
    long charges = inBatches(TOO_OLD, oldest, PersonalData::age);
    long others =
        inBatches(
                OLD_SIGHTINGS,
                oldest,
                (sql, id) -> sql.update("DELETE FROM sighting WHERE id = ?", id))
            + inBatches(
                OLD_LEASES,
                leasesSince,
                (sql, id) -> sql.update("DELETE FROM lease WHERE id = ?", id));
    database.write(sql -> sql.update("DELETE FROM radius_break WHERE began_at < ?", leasesSince));
    if (charges + others > 0) {
      database.forgetDeleted();
    }
    return charges;
  }

  private interface Step {
    void take(Sql sql, long id) throws SQLException;
  }

  /** In small commits, so that charging never waits long. */
  private long inBatches(String query, Instant before, Step step) throws IOException {
    long done = 0;
    while (database.read(sql -> sql.exists(query, before, 1))) {
      done +=
          database.write(
              sql -> {
                List<Long> ids =
                    sql.list(query, row -> row.getLong(1), before, FORGOTTEN_PER_COMMIT);
                for (long id : ids) {
                  step.take(sql, id);
                }
                return ids.size();
              });
    }
    return done;
  }

  /** That a subscriber owns a licence outlives the period, or they could be sold it twice. */
  private static void age(Sql sql, long id) throws SQLException {
    sql.update(
        "UPDATE charge SET receiver_key = NULL"
            + " WHERE id = ? AND (subscriber_id IS NULL OR state <> 'accepted')",
        id);
    sql.update("DELETE FROM outbox WHERE charge_id = ? AND state || '' <> 'pending'", id);
    forget(sql, id);
  }

  private static Optional<Erasure> erase(Sql sql, String who) throws SQLException {
    Subscriber subscriber = Subscribers.find(sql, who).orElse(null);
    SortedSet<Long> charges = chargesOf(sql, who, subscriber);
    if (subscriber == null && charges.isEmpty()) {
      return Optional.empty();
    }
    long unsent = 0;
    for (long id : charges) {
      sql.update("UPDATE charge SET receiver_key = NULL WHERE id = ?", id);
      forget(sql, id);
      unsent +=
          sql.number(
                  "SELECT count(*) FROM outbox WHERE charge_id = ? AND state || '' <> 'sent'", id)
              .orElseThrow();
    }
    if (subscriber != null) {
      // The lease stays without its holder, so that nobody else is charged for what it carried.
      sql.update("UPDATE lease SET login = '' WHERE login = ?", login(subscriber));
      sql.update("DELETE FROM subscriber WHERE id = ?", who);
    }
    return Optional.of(new Erasure(charges.size(), unsent, false));
  }

  private static void forget(Sql sql, long id) throws SQLException {
    long sighting = sql.number("SELECT sighting_id FROM charge WHERE id = ?", id).orElseThrow();
    sql.update(
        """
        UPDATE charge SET receiver = NULL, subscriber_id = NULL, address = NULL, address_key = NULL,
          captured_at = NULL, flow_id = NULL, community_id = NULL, sighting_id = NULL WHERE id = ?
        """,
        id);
    sql.update(
        "DELETE FROM sighting WHERE id = ?"
            + " AND NOT EXISTS (SELECT 1 FROM charge WHERE sighting_id = ?)",
        sighting,
        sighting);
    sql.update(
        "DELETE FROM remark WHERE entry_id IN (SELECT id FROM entry WHERE charge_id = ?)", id);
    sql.update("DELETE FROM outbox WHERE charge_id = ? AND channel = 'mail'", id);
  }

  /** With those made against their addresses before they were imported. */
  private static SortedSet<Long> chargesOf(Sql sql, String who, @Nullable Subscriber subscriber)
      throws SQLException {
    List<String> keys = new ArrayList<>();
    if (subscriber == null) {
      keys.add(ChargeFilter.addressKey(who));
    } else {
      keys.add(Charging.subscriberKey(who));
      subscriber.mailAddresses().forEach(address -> keys.add(Holders.mailKey(address)));
      subscriber.assignments().stream()
          .filter(held -> held.from() == null && held.until() == null)
          .forEach(held -> keys.add(Network.parse(held.network()).key()));
    }
    SortedSet<Long> ids = new TreeSet<>();
    for (String key : keys) {
      ids.addAll(
          sql.list("SELECT id FROM charge WHERE receiver_key = ?", row -> row.getLong(1), key));
    }
    return ids;
  }

  private static List<Lease> leases(Sql sql, Subscriber subscriber) throws SQLException {
    return sql.list(
        "SELECT * FROM lease WHERE login = ? ORDER BY started_at, id",
        row ->
            new Lease(
                Network.ofKey(row.getString("network")).toString(),
                row.getInt("first_port"),
                row.getInt("last_port"),
                Sql.instant(row, "started_at"),
                Sql.nullableInstant(row, "ended_at")),
        login(subscriber));
  }

  private static String login(Subscriber subscriber) {
    String login = subscriber.login();
    return login != null ? login : subscriber.id();
  }
}
