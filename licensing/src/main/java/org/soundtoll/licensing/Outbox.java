package org.soundtoll.licensing;

import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.soundtoll.licensing.sql.Conditions;
import org.soundtoll.licensing.sql.Database;
import org.soundtoll.licensing.sql.Sql;

/** The mail and webhooks that entries gave rise to. A {@link Courier} sends them. */
public final class Outbox {
  private final Database database;
  private final InstantSource clock;

  /** How a message travels. */
  public enum Channel {
    MAIL,
    WEBHOOK;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** How far a message has come. */
  public enum State {
    /** Made by a replay that was not asked to deliver. */
    HELD,
    PENDING,
    SENT,
    /** Refused for good, and kept for the operator to retry. */
    FAILED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * One entry's message on one channel.
   *
   * @param messageId the same in every attempt; the notices of one mail share it
   * @param dueAt of the next attempt, or of the last if there is to be none
   */
  public record Message(
      long id,
      String messageId,
      Channel channel,
      State state,
      long chargeId,
      @Nullable String subscriberId,
      Instant createdAt,
      Instant dueAt,
      int attempts,
      @Nullable String lastError) {}

  /**
   * How many messages of a channel are in a state.
   *
   * @param lastError of the oldest of them
   */
  public record Backlog(Channel channel, State state, long messages, @Nullable String lastError) {}

  Outbox(Database database, InstantSource clock) {
    this.database = database;
    this.clock = clock;
  }

  /**
   * A page of messages, newest first.
   *
   * @param state null for any
   * @param beforeId the last id of the page before, or null
   */
  public List<Message> messages(@Nullable State state, @Nullable Long beforeId, int limit)
      throws IOException {
    Conditions conditions =
        new Conditions().andIfGiven("state = ?", state).andIfGiven("id < ?", beforeId);
    return database.read(
        sql ->
            sql.list(
                "SELECT * FROM outbox" + conditions.where() + " ORDER BY id DESC LIMIT ?",
                Outbox::read,
                conditions.arguments(limit)));
  }

  public long count(Channel channel, State state) throws IOException {
    return database.read(
        sql ->
            sql.number(
                    "SELECT count(*) FROM outbox WHERE state = ? AND channel = ?", state, channel)
                .orElseThrow());
  }

  /** What is not sent yet. A kind of which there is none is left out. */
  public List<Backlog> backlog() throws IOException {
    return database.read(
        sql ->
            sql.list(
                "SELECT state, channel, count(*), min(id) FROM outbox WHERE state IN ('failed', 'held', 'pending')"
                    + " GROUP BY state, channel ORDER BY state, channel",
                row ->
                    new Backlog(
                        Sql.constant(row, "channel", Channel.class),
                        Sql.constant(row, "state", State.class),
                        row.getLong(3),
                        sql.list(
                                "SELECT last_error FROM outbox WHERE id = ?",
                                oldest -> oldest.getString(1),
                                row.getLong(4))
                            .getFirst())));
  }

  /** How long the oldest pending message has waited, or zero. */
  public Duration longestWait() throws IOException {
    return database
        .read(
            sql ->
                sql.number(
                    "SELECT created_at FROM outbox WHERE state = 'pending' ORDER BY id LIMIT 1"))
        .map(created -> Duration.ofMillis(Math.max(0, clock.millis() - created)))
        .orElse(Duration.ZERO);
  }

  /** Lets the held messages go, and returns how many there were. */
  public int release() throws IOException {
    return database.write(
        sql -> sql.update("UPDATE outbox SET state = 'pending' WHERE state = 'held'"));
  }

  /** Makes the messages that failed or are waiting to be retried due now, and returns how many. */
  public int retry() throws IOException {
    return database.write(
        sql ->
            sql.update(
                "UPDATE outbox SET state = 'pending', due_at = ?"
                    + " WHERE state IN ('failed', 'pending') AND last_error IS NOT NULL",
                clock.instant()));
  }

  /** Lets one charge's held messages go. Its mail waits for others, as a new one would. */
  static void release(Sql sql, String receiverKey, String trackId, Instant mailDue)
      throws SQLException {
    sql.update(
        "UPDATE outbox SET state = 'pending', due_at = CASE WHEN channel = 'mail' THEN ? ELSE due_at END"
            + " WHERE state || '' = 'held'"
            + " AND charge_id = (SELECT id FROM charge WHERE receiver_key = ? AND track_id = ?)",
        mailDue,
        receiverKey,
        trackId);
  }

  static Message read(ResultSet row) throws SQLException {
    String digest = row.getString("digest");
    return new Message(
        row.getLong("id"),
        digest != null ? digest : row.getString("uid"),
        Sql.constant(row, "channel", Channel.class),
        Sql.constant(row, "state", State.class),
        row.getLong("charge_id"),
        row.getString("subscriber_id"),
        Sql.instant(row, "created_at"),
        Sql.instant(row, "due_at"),
        row.getInt("attempts"),
        row.getString("last_error"));
  }
}
