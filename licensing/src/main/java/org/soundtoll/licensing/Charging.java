package org.soundtoll.licensing;

import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.soundtoll.licensing.Holders.Holder;
import org.soundtoll.licensing.sql.Sql;

/** Decides what one match comes to for each of its receivers, inside the caller's transaction. */
final class Charging {
  private final LicensingOptions options;
  private final Holders holders;
  private final Journal journal;

  Charging(LicensingOptions options, Journal journal) {
    this.options = options;
    this.holders = new Holders(options.radius());
    this.journal = journal;
  }

  Verdict record(Sql sql, Match match, boolean held, Instant now) throws SQLException {
    Terms terms = Tracks.find(sql, match.trackId()).orElse(null);
    List<Receiver> considered = new ArrayList<>();
    List<Charge> notices = new ArrayList<>();
    List<Outcome> outcomes = new ArrayList<>();
    for (Receiver receiver : match.receivers()) {
      Holder holder = holders.find(sql, receiver, match.capturedAt());
      if (considers(holder)) {
        considered.add(receiver);
      }
      if (holder.ambiguous()) {
        outcomes.add(Outcome.AMBIGUOUS_RECEIVER);
      } else if (!considers(holder)) {
        outcomes.add(Outcome.NOT_ENROLLED);
      } else if (!match.accepted()) {
        outcomes.add(Outcome.REFUSED);
      } else if (!(match.deliveredShare() >= options.charging().minDeliveredShare())) {
        outcomes.add(Outcome.NOT_DELIVERED);
      } else if (terms == null) {
        outcomes.add(Outcome.NO_TERMS);
      } else if (isRepeat(sql, match, receiver, holder)) {
        if (!held) {
          Instant mailDue = now.plus(options.mail().gatherFor());
          Outbox.release(sql, receiverKey(receiver, holder), match.trackId(), mailDue);
        }
        outcomes.add(Outcome.REPEAT);
      } else {
        Charge charge = insert(sql, match, receiver, holder, terms, now);
        journal.open(sql, charge, held);
        if (charge.state() == ChargeState.OFFERED && fitsCap(sql, charge, now)) {
          charge =
              journal.move(sql, charge, ChargeState.ACCEPTED, Entry.Actor.AUTO_ACCEPT, "", now);
        }
        notices.add(charge);
        outcomes.add(outcomeOf(charge.state()));
      }
    }
    if (notices.isEmpty() && !considered.isEmpty()) {
      sight(sql, match, Collections.min(outcomes), now);
    }
    return new Verdict(considered, notices, outcomes);
  }

  static String subscriberKey(String subscriberId) {
    return "subscriber:" + subscriberId;
  }

  private boolean considers(Holder holder) {
    return options.receivers() == ReceiverPolicy.ALL || holder.enrolled();
  }

  private static Outcome outcomeOf(ChargeState state) {
    return switch (state) {
      case FREE -> Outcome.FREE;
      case ACCEPTED -> Outcome.AUTO_ACCEPTED;
      default -> Outcome.OFFERED;
    };
  }

  private static String receiverKey(Receiver receiver, Holder holder) {
    String subscriber = holder.subscriberId();
    return subscriber == null ? Holders.key(receiver) : subscriberKey(subscriber);
  }

  /**
   * The table's constraint keeps to one charge for a key. An address can also gain, lose or change
   * its subscriber between two replays, and must not be charged again under the new key.
   */
  private static boolean isRepeat(Sql sql, Match match, Receiver receiver, Holder holder)
      throws SQLException {
    return sql.exists(
        """
        SELECT 1 FROM charge WHERE receiver_key = ? AND track_id = ?
        UNION ALL
        SELECT 1 FROM charge WHERE address_key = ? AND track_id = ?
          AND (subscriber_id IS NULL OR ? = 1 OR (captured_at = ? AND community_id = ?))
        """,
        receiverKey(receiver, holder),
        match.trackId(),
        Holders.key(receiver),
        match.trackId(),
        holder.subscriberId() == null,
        match.capturedAt(),
        match.communityId());
  }

  private Charge insert(
      Sql sql, Match match, Receiver receiver, Holder holder, Terms terms, Instant now)
      throws SQLException {
    ChargeState state = terms.price().minor() == 0 ? ChargeState.FREE : ChargeState.OFFERED;
    String subscriber = holder.subscriberId();
    String name =
        options.receivers() == ReceiverPolicy.ENROLLED && subscriber != null
            ? subscriber
            : receiver.address();
    Instant captured = match.capturedAt().truncatedTo(ChronoUnit.MILLIS);
    LocalDate day = LocalDate.ofInstant(captured, ZoneOffset.UTC);
    Instant expires = now.plus(options.charging().offerLifetime());
    long sighting = sight(sql, match, outcomeOf(state), now);
    long id =
        sql.number(
                """
                INSERT INTO charge (track_id, terms_id, day, offered_at, expires_at, state,
                  receiver_key, receiver, subscriber_id, address, address_key, captured_at, flow_id,
                  community_id, sighting_id)
                VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id
                """,
                terms.trackId(),
                snapshot(sql, terms),
                day.toString(),
                now,
                expires,
                state,
                receiverKey(receiver, holder),
                name,
                subscriber,
                receiver.address(),
                Holders.key(receiver),
                captured,
                match.flowId(),
                match.communityId(),
                sighting)
            .orElseThrow();
    Charge.Origin origin =
        new Charge.Origin(
            receiver.address(), captured, match.flowId(), match.communityId(), sighting);
    return new Charge(id, state, name, subscriber, terms, day, now, expires, origin);
  }

  private static long snapshot(Sql sql, Terms terms) throws SQLException {
    Object[] values = {
      terms.trackId(),
      terms.title(),
      terms.artist(),
      terms.isrc(),
      terms.rightsHolder(),
      terms.price().minor(),
      terms.price().currency(),
      terms.licenseUrl()
    };
    String columns =
        "(track_id, title, artist, isrc, rights_holder, price_minor, currency, license_url)";
    String marks = "(?, ?, ?, ?, ?, ?, ?, ?)";
    Long known =
        sql.number("SELECT id FROM terms WHERE " + columns + " = " + marks, values).orElse(null);
    return known != null
        ? known
        : sql.number("INSERT INTO terms " + columns + " VALUES " + marks + " RETURNING id", values)
            .orElseThrow();
  }

  /** Stores the evidence once, or again if the match now makes a notice and did not before. */
  private static long sight(Sql sql, Match match, Outcome outcome, Instant now)
      throws SQLException {
    int flowTag = match.communityId().hashCode() & 0xffff;
    boolean notice = outcome.compareTo(Outcome.FREE) <= 0;
    sql.update(
        """
        INSERT INTO sighting (captured_at, track_id, flow_tag, recorded_at, carrier,
          delivered_share, bit_error_rate, tier, outcome, evidence)
        VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
        ON CONFLICT (captured_at, track_id, flow_tag) DO UPDATE
        SET recorded_at = excluded.recorded_at, delivered_share = excluded.delivered_share,
          outcome = excluded.outcome, evidence = excluded.evidence
        WHERE ? = 1
        """,
        match.capturedAt(),
        match.trackId(),
        flowTag,
        now,
        match.carrier(),
        finite(match.deliveredShare()),
        finite(match.bitErrorRate()),
        match.tier(),
        outcome,
        match.evidence(),
        notice);
    return sql.number(
            "SELECT id FROM sighting WHERE captured_at = ? AND track_id = ? AND flow_tag = ?",
            match.capturedAt(),
            match.trackId(),
            flowTag)
        .orElseThrow();
  }

  private static double finite(double value) {
    return Double.isFinite(value) ? value : 0;
  }

  /** Whether the subscriber chose to accept automatically, and has room left this month. */
  private static boolean fitsCap(Sql sql, Charge charge, Instant now) throws SQLException {
    String subscriber = charge.subscriberId();
    String currency = charge.amount().currency();
    if (subscriber == null) {
      return false;
    }
    long cap =
        sql.number(
                "SELECT cap_minor FROM subscriber WHERE id = ? AND enrolled = 1 AND cap_currency = ?",
                subscriber,
                currency)
            .orElse(0L);
    if (cap < charge.amount().minor()) {
      return false;
    }
    Instant month =
        now.atZone(ZoneOffset.UTC).withDayOfMonth(1).truncatedTo(ChronoUnit.DAYS).toInstant();
    long spent =
        sql.number(
                """
                SELECT coalesce(sum(e.amount_minor), 0) FROM charge c JOIN entry e ON e.charge_id = c.id
                WHERE c.receiver_key = ? AND c.state <> 'cancelled' AND e.actor = 'auto_accept'
                  AND e.recorded_at >= ? AND e.currency = ?
                """,
                subscriberKey(subscriber),
                month,
                currency)
            .orElseThrow();
    return spent + charge.amount().minor() <= cap;
  }
}
