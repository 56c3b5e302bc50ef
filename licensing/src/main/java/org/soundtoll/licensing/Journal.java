package org.soundtoll.licensing;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.soundtoll.licensing.sql.Sql;

/**
 * The one place where entries are written. Each moves its charge, the totals and the outbox along
 * with it, inside the caller's transaction.
 */
final class Journal {
  private static final String CHARGE_COLUMNS =
      "c.id, c.track_id, c.day, c.offered_at, c.expires_at, c.state, c.receiver, c.subscriber_id,"
          + " c.address, c.captured_at, c.flow_id, c.community_id, c.sighting_id, t.title, t.artist,"
          + " t.isrc, t.rights_holder, t.price_minor, t.currency, t.license_url";
  static final String SELECT_CHARGES =
      "SELECT " + CHARGE_COLUMNS + " FROM charge c JOIN terms t ON t.id = c.terms_id";
  private static final String ENTRY_COLUMNS =
      "e.id AS entry_id, e.charge_id, e.recorded_at, e.state AS entry_state, e.actor,"
          + " e.amount_minor, coalesce(r.body, '') AS remark";
  private static final String ENTRIES = " FROM entry e LEFT JOIN remark r ON r.entry_id = e.id";
  private static final String SELECT_ENTRIES = "SELECT e.currency, " + ENTRY_COLUMNS + ENTRIES;
  static final String SELECT_LINES =
      "SELECT "
          + ENTRY_COLUMNS
          + ", "
          + CHARGE_COLUMNS
          + ENTRIES
          + " JOIN charge c ON c.id = e.charge_id JOIN terms t ON t.id = c.terms_id";

  private final LicensingOptions options;

  Journal(LicensingOptions options) {
    this.options = options;
  }

  static Optional<Charge> find(Sql sql, long id) throws SQLException {
    return sql.first(SELECT_CHARGES + " WHERE c.id = ?", Journal::readCharge, id);
  }

  static Charge readCharge(ResultSet row) throws SQLException {
    String address = row.getString("address");
    String receiver = row.getString("receiver");
    return new Charge(
        row.getLong("id"),
        Sql.constant(row, "state", ChargeState.class),
        receiver == null ? Charge.ERASED : receiver,
        row.getString("subscriber_id"),
        Tracks.read(row),
        LocalDate.parse(row.getString("day")),
        Sql.instant(row, "offered_at"),
        Sql.instant(row, "expires_at"),
        address == null
            ? null
            : new Charge.Origin(
                address,
                Sql.instant(row, "captured_at"),
                row.getLong("flow_id"),
                row.getString("community_id"),
                row.getLong("sighting_id")));
  }

  /** Writes the first entry of a charge, and its notice. A held notice waits to be released. */
  void open(Sql sql, Charge charge, boolean held) throws SQLException {
    Instant now = charge.offeredAt();
    long entry = append(sql, charge, charge.state(), Entry.Actor.SYSTEM, 0, now);
    count(sql, charge.state(), charge.amount(), 1);
    if (options.mail().host() != null) {
      mail(sql, charge, entry, held, now);
    }
    if (options.webhook().url() != null) {
      enqueue(sql, Outbox.Channel.WEBHOOK, entry, charge, null, held, now, now);
    }
  }

  /**
   * Moves a charge to another state. The caller has checked that it may. A channel that was told of
   * the charge is told of this too, even by a process that was started without its configuration.
   */
  Charge move(Sql sql, Charge charge, ChargeState to, Entry.Actor actor, String remark, Instant now)
      throws SQLException {
    long owed = owed(charge, to) - owed(charge, charge.state());
    long entry = append(sql, charge, to, actor, owed, now);
    if (!remark.isEmpty() && charge.origin() != null) {
      sql.update("INSERT INTO remark VALUES (?, ?)", entry, remark);
    }
    sql.update("UPDATE charge SET state = ? WHERE id = ?", to, charge.id());
    count(sql, charge.state(), charge.amount(), -1);
    count(sql, to, charge.amount(), 1);
    boolean held =
        sql.exists(
            "SELECT 1 FROM outbox WHERE charge_id = ? AND state || '' = 'held'", charge.id());
    if (actor == Entry.Actor.OPERATOR
        && (options.mail().host() != null || wasTold(sql, Outbox.Channel.MAIL, charge))) {
      mail(sql, charge, entry, held, now);
    }
    if (options.webhook().url() != null || wasTold(sql, Outbox.Channel.WEBHOOK, charge)) {
      enqueue(sql, Outbox.Channel.WEBHOOK, entry, charge, null, held, now, now);
    }
    return find(sql, charge.id()).orElseThrow();
  }

  static List<Entry> entries(Sql sql, long chargeId) throws SQLException {
    return sql.list(
        SELECT_ENTRIES + " WHERE e.charge_id = ? ORDER BY e.id", Journal::readEntry, chargeId);
  }

  static Ledger.Line readLine(ResultSet row) throws SQLException {
    return new Ledger.Line(readEntry(row), readCharge(row));
  }

  private static Entry readEntry(ResultSet row) throws SQLException {
    return new Entry(
        row.getLong("entry_id"),
        row.getLong("charge_id"),
        Sql.instant(row, "recorded_at"),
        Sql.constant(row, "entry_state", ChargeState.class),
        Sql.constant(row, "actor", Entry.Actor.class),
        new Money(row.getLong("amount_minor"), row.getString("currency")),
        row.getString("remark"));
  }

  private static boolean wasTold(Sql sql, Outbox.Channel channel, Charge charge)
      throws SQLException {
    return sql.exists(
        "SELECT 1 FROM outbox WHERE charge_id = ? AND channel = ?", charge.id(), channel);
  }

  private static long owed(Charge charge, ChargeState state) {
    return state == ChargeState.ACCEPTED ? charge.amount().minor() : 0;
  }

  private static long append(
      Sql sql, Charge charge, ChargeState state, Entry.Actor actor, long amountMinor, Instant now)
      throws SQLException {
    return sql.number(
            "INSERT INTO entry (charge_id, recorded_at, day, state, actor, amount_minor, currency)"
                + " VALUES (?, ?, ?, ?, ?, ?, ?) RETURNING id",
            charge.id(),
            now,
            LocalDate.ofInstant(now, ZoneOffset.UTC).toString(),
            state,
            actor,
            amountMinor,
            charge.amount().currency())
        .orElseThrow();
  }

  private static void count(Sql sql, ChargeState state, Money amount, int charges)
      throws SQLException {
    sql.update(
        """
        INSERT INTO total VALUES (?, ?, ?, ?) ON CONFLICT (state, currency) DO UPDATE
        SET charges = total.charges + excluded.charges,
          amount_minor = total.amount_minor + excluded.amount_minor
        """,
        state,
        amount.currency(),
        charges,
        charges * amount.minor());
  }

  private void mail(Sql sql, Charge charge, long entry, boolean held, Instant now)
      throws SQLException {
    String subscriber = charge.subscriberId();
    if (subscriber != null
        && sql.exists("SELECT 1 FROM mailbox WHERE subscriber_id = ?", subscriber)) {
      Instant due = now.plus(options.mail().gatherFor());
      enqueue(sql, Outbox.Channel.MAIL, entry, charge, subscriber, held, now, due);
    }
  }

  private static void enqueue(
      Sql sql,
      Outbox.Channel channel,
      long entry,
      Charge charge,
      @Nullable String subscriber,
      boolean held,
      Instant now,
      Instant due)
      throws SQLException {
    sql.update(
        "INSERT INTO outbox (uid, channel, entry_id, charge_id, subscriber_id, state, created_at,"
            + " due_at) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        UUID.randomUUID().toString(),
        channel,
        entry,
        charge.id(),
        subscriber,
        held ? Outbox.State.HELD : Outbox.State.PENDING,
        now,
        due);
  }
}
