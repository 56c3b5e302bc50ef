package org.soundtoll.licensing;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.soundtoll.licensing.Outbox.Channel;
import org.soundtoll.licensing.Outbox.Message;
import org.soundtoll.licensing.Outbox.State;
import org.soundtoll.licensing.sql.Database;
import org.soundtoll.licensing.sql.Sql;
import org.soundtoll.licensing.transport.Attempt;

/**
 * Decides what leaves the outbox next, and books how it went. A parcel is claimed by moving its due
 * time on: other processes leave it alone, and it comes back if this one dies. No transaction is
 * open while it travels.
 */
final class Dispatch {
  /** Longer than an attempt can take. */
  static final Duration CLAIM = Duration.ofMinutes(5);

  static final int MAX_NOTICES_PER_MAIL = 200;

  private static final Duration FIRST_RETRY = Duration.ofSeconds(5);
  private static final Duration LONGEST_RETRY = Duration.ofHours(1);
  private static final int MAX_PUT_OFF_PER_COMMIT = 100;
  private static final String NEXT =
      "SELECT * FROM outbox WHERE state = 'pending' AND channel = ? AND due_at <= ?"
          + " ORDER BY due_at, id LIMIT 1";
  private static final String UNGATHERED =
      " WHERE subscriber_id = ? AND state = 'pending' AND digest IS NULL";

  private final Database database;
  private final Duration mailInterval;
  private final InstantSource clock;

  /** A parcel, and the first of its rows. */
  record Claim(Message first, Parcel parcel) {}

  Dispatch(Database database, Duration mailInterval, InstantSource clock) {
    this.database = database;
    this.mailInterval = mailInterval;
    this.clock = clock;
  }

  /** Ends the wait of new notices for others to share their mail. */
  void stopGathering() throws IOException {
    Instant now = clock.instant();
    database.change(
        sql ->
            sql.update(
                "UPDATE outbox SET due_at = ?"
                    + " WHERE state = 'pending' AND channel = 'mail' AND due_at > ? AND digest IS NULL",
                now,
                now));
  }

  /** Writes only if something is due. */
  Optional<Claim> claim(Channel channel) throws IOException {
    Optional<Claim> claim = Optional.empty();
    while (claim.isEmpty() && database.read(sql -> sql.exists(NEXT, channel, clock.instant()))) {
      claim = database.write(sql -> claim(sql, channel, clock.instant()));
    }
    return claim;
  }

  void book(Claim claim, Attempt attempt) throws IOException {
    Instant now = clock.instant();
    State state =
        switch (attempt.result()) {
          case SENT -> State.SENT;
          case REFUSED -> State.FAILED;
          case DEFERRED, UNREACHABLE -> State.PENDING;
        };
    Duration wait = Collections.max(List.of(backoff(claim.parcel.attempt()), attempt.retryAfter()));
    database.change(
        sql -> {
          sql.update(
              "UPDATE outbox SET state = ?, due_at = ?, last_error = ? WHERE " + rows(claim.first),
              state,
              state == State.PENDING ? now.plus(wait) : now,
              state == State.SENT ? null : attempt.cause(),
              key(claim.first));
          if (state == State.SENT && claim.first.channel() == Channel.MAIL) {
            sql.update(
                "UPDATE subscriber SET mailed_at = ? WHERE id = ?",
                now,
                claim.first.subscriberId());
          } else if (state == State.SENT) {
            // The charge's later entries were put off for this one.
            sql.update(
                "UPDATE outbox SET due_at = ? WHERE charge_id = ? AND channel = 'webhook'"
                    + " AND state || '' = 'pending' AND attempts = 0",
                now,
                claim.first.chargeId());
          }
        });
  }

  /** Doubles with each attempt, and is spread so that parcels that failed together part. */
  private static Duration backoff(int attempt) {
    long millis =
        Math.min(LONGEST_RETRY.toMillis(), FIRST_RETRY.toMillis() << Math.min(attempt - 1, 20));
    return Duration.ofMillis(millis - ThreadLocalRandom.current().nextLong(millis / 5));
  }

  private Optional<Claim> claim(Sql sql, Channel channel, Instant now) throws SQLException {
    for (int i = 0; i < MAX_PUT_OFF_PER_COMMIT; i++) {
      Message next = sql.first(NEXT, Outbox::read, channel, now).orElse(null);
      if (next == null) {
        break;
      }
      if (channel == Channel.MAIL ? gather(sql, next, now) : isInTurn(sql, next, now)) {
        sql.update(
            "UPDATE outbox SET due_at = ?, attempts = attempts + 1 WHERE " + rows(next),
            now.plus(CLAIM),
            key(next));
        return Optional.of(new Claim(next, parcel(sql, next)));
      }
    }
    return Optional.empty();
  }

  /** A charge's entries reach the billing system in their order. Puts off one that would not. */
  private static boolean isInTurn(Sql sql, Message next, Instant now) throws SQLException {
    Long earlier =
        sql.number(
                "SELECT due_at FROM outbox WHERE charge_id = ? AND id < ? AND channel = 'webhook'"
                    + " AND state || '' = 'pending' ORDER BY id LIMIT 1",
                next.chargeId(),
                next.id())
            .orElse(null);
    if (earlier != null) {
      long due = Math.max(earlier, now.toEpochMilli()) + 1;
      sql.update("UPDATE outbox SET due_at = ? WHERE id = ?", due, next.id());
    }
    return earlier == null;
  }

  /**
   * Makes one mail of the subscriber's waiting notices, or puts them off while the last mail is too
   * recent or still on its way. A mail that is tried again keeps the notices that it had.
   */
  private boolean gather(Sql sql, Message next, Instant now) throws SQLException {
    if (next.attempts() > 0) {
      return true;
    }
    String subscriber = next.subscriberId();
    long mailed =
        sql.number("SELECT mailed_at FROM subscriber WHERE id = ?", subscriber).orElse(0L);
    long allowed = mailed + mailInterval.toMillis();
    if (sql.exists(
        "SELECT 1 FROM outbox WHERE subscriber_id = ? AND state = 'pending' AND digest IS NOT NULL",
        subscriber)) {
      allowed = now.toEpochMilli() + Math.max(mailInterval.toMillis(), FIRST_RETRY.toMillis());
    }
    if (allowed > now.toEpochMilli()) {
      sql.update("UPDATE outbox SET due_at = ?" + UNGATHERED, allowed, subscriber);
      return false;
    }
    sql.update(
        "UPDATE outbox SET digest = ? WHERE id = ? OR id IN (SELECT id FROM outbox"
            + UNGATHERED
            + " AND id <> ? ORDER BY id LIMIT ?)",
        next.messageId(),
        next.id(),
        subscriber,
        next.id(),
        MAX_NOTICES_PER_MAIL - 1);
    return true;
  }

  private static Parcel parcel(Sql sql, Message first) throws SQLException {
    List<Ledger.Line> lines =
        sql.list(
            Journal.SELECT_LINES
                + " WHERE e.id IN (SELECT entry_id FROM outbox WHERE "
                + rows(first)
                + ") ORDER BY e.id",
            Journal::readLine,
            key(first));
    Subscriber subscriber =
        Subscribers.find(sql, Objects.requireNonNullElse(first.subscriberId(), "")).orElse(null);
    return new Parcel(first.messageId(), first.attempts() + 1, subscriber, lines);
  }

  private static String rows(Message first) {
    return first.channel() == Channel.MAIL ? "digest = ?" : "id = ?";
  }

  private static Object key(Message first) {
    return first.channel() == Channel.MAIL ? first.messageId() : first.id();
  }
}
