package org.soundtoll.licensing;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.soundtoll.licensing.sheet.Row;
import org.soundtoll.licensing.sql.Database;
import org.soundtoll.licensing.sql.Sql;

/**
 * Every way in which a charge changes its state after it was made.
 *
 * <pre>
 * offered            -> accepted, declined      the receiver
 * offered            -> expired                 the clock
 * offered, accepted  -> disputed                the receiver, once
 * disputed           -> what it was before      the operator
 * offered, accepted, disputed -> cancelled      the operator
 * </pre>
 *
 * The operator cannot make anyone owe what they did not accept.
 */
public final class Offers {
  /** A longer remark is cut. */
  public static final int MAX_REMARK = 1_000;

  /** Below the pages' URL, and followed by the token. */
  public static final String PATH = "/offer/";

  private static final int EXPIRED_PER_COMMIT = 500;
  private static final String OVERDUE =
      "SELECT id FROM charge WHERE state = 'offered' AND expires_at <= ? ORDER BY expires_at LIMIT ?";

  private final Database database;
  private final Journal journal;
  private final LicensingOptions options;
  private final InstantSource clock;

  /** What the operator can do with a charge. */
  public enum Ruling {
    /** Withdraws it, and refunds it if it was accepted. */
    CANCEL,
    /** Rejects the dispute. */
    REINSTATE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The charge does not exist, or is in no state for the ruling. */
  public static final class RulingException extends IOException {
    private static final long serialVersionUID = 1;

    RulingException(String message) {
      super(message);
    }
  }

  Offers(Database database, Journal journal, LicensingOptions options, InstantSource clock) {
    this.database = database;
    this.journal = journal;
    this.options = options;
    this.clock = clock;
  }

  /** The secret that opens this charge and no other. */
  public String token(Charge charge) throws IOException {
    byte[] key = database.read(LinkTokens::key).orElse(null);
    return LinkTokens.of(key != null ? key : database.write(LinkTokens::createKey), charge);
  }

  /** The address of the receiver's page, if the pages have one. */
  public Optional<String> link(Charge charge) throws IOException {
    String url = options.pages().url();
    return url == null || charge.origin() == null
        ? Optional.empty()
        : Optional.of(url.replaceFirst("/+$", "") + PATH + token(charge));
  }

  /** Changes nothing. Empty if the token is wrong or too old, or its receiver was erased. */
  public Optional<Offer> open(String token) throws IOException {
    return database.read(sql -> open(sql, token, clock.instant()));
  }

  /**
   * Records the answer if it is one of {@link Offer#answers}, and returns the offer as it is then.
   */
  public Optional<Offer> answer(String token, Offer.Answer answer, String remark)
      throws IOException {
    Optional<Offer> before = open(token);
    if (before.isEmpty() || !before.get().answers().contains(answer)) {
      // Whoever cannot change anything does not get to hold up the writers either.
      return before;
    }
    return database.write(
        sql -> {
          Instant now = clock.instant();
          Offer offer = open(sql, token, now).orElse(null);
          if (offer != null && offer.answers().contains(answer)) {
            journal.move(
                sql, offer.charge(), answer.leadsTo(), Entry.Actor.RECEIVER, clean(remark), now);
          }
          return open(sql, token, now);
        });
  }

  /** Returns the charge as it is after the ruling. The receiver is told, with the remark. */
  public Charge settle(long chargeId, Ruling ruling, String remark) throws IOException {
    return database.write(
        sql -> {
          Instant now = clock.instant();
          Charge charge =
              Journal.find(sql, chargeId)
                  .orElseThrow(() -> new RulingException("there is no charge " + chargeId));
          if (!rulings(charge).contains(ruling)) {
            throw new RulingException(
                "charge %d is %s, so %s"
                    .formatted(
                        chargeId,
                        charge.state(),
                        ruling == Ruling.CANCEL
                            ? "there is nothing to cancel"
                            : "it has no dispute to reject"));
          }
          ChargeState to =
              ruling == Ruling.CANCEL
                  ? ChargeState.CANCELLED
                  : Journal.entries(sql, chargeId).reversed().get(1).state();
          if (to == ChargeState.OFFERED) {
            // The time that the operator took is not the receiver's.
            Instant expires = now.plus(options.charging().offerLifetime());
            sql.update("UPDATE charge SET expires_at = ? WHERE id = ?", expires, chargeId);
          }
          return journal.move(sql, charge, to, Entry.Actor.OPERATOR, clean(remark), now);
        });
  }

  /** What the operator may do with the charge. */
  public static Set<Ruling> rulings(Charge charge) {
    return switch (charge.state()) {
      case DISPUTED -> EnumSet.allOf(Ruling.class);
      case OFFERED, ACCEPTED -> EnumSet.of(Ruling.CANCEL);
      case DECLINED, EXPIRED, CANCELLED, FREE -> EnumSet.noneOf(Ruling.class);
    };
  }

  /**
   * Closes the offers whose time has run out, and returns how many. Writes only if there are any.
   */
  public long expire() throws IOException {
    Instant now = clock.instant();
    long expired = 0;
    while (database.read(sql -> sql.exists(OVERDUE, now, 1))) {
      expired += database.write(sql -> expireSome(sql, now));
    }
    return expired;
  }

  private int expireSome(Sql sql, Instant now) throws SQLException {
    List<Long> ids = sql.list(OVERDUE, row -> row.getLong(1), now, EXPIRED_PER_COMMIT);
    for (long id : ids) {
      Charge charge = Journal.find(sql, id).orElseThrow();
      journal.move(sql, charge, ChargeState.EXPIRED, Entry.Actor.SYSTEM, "", now);
    }
    return ids.size();
  }

  private Optional<Offer> open(Sql sql, String token, Instant now) throws SQLException {
    Charge charge = LinkTokens.resolve(sql, token).orElse(null);
    if (charge == null || charge.origin() == null) {
      return Optional.empty();
    }
    List<Entry> history = Journal.entries(sql, charge.id());
    Entry last = history.getLast();
    // A ruling that comes late can still be read.
    Instant from =
        last.actor() == Entry.Actor.OPERATOR && last.recordedAt().isAfter(charge.expiresAt())
            ? last.recordedAt()
            : charge.expiresAt();
    Instant linkExpires = from.plus(options.charging().disputeWindow());
    if (!now.isBefore(linkExpires)) {
      return Optional.empty();
    }
    boolean overdue = charge.state() == ChargeState.OFFERED && !now.isBefore(charge.expiresAt());
    ChargeState state = overdue ? ChargeState.EXPIRED : charge.state();
    return Optional.of(new Offer(charge, state, history, answers(state, history), linkExpires));
  }

  private static Set<Offer.Answer> answers(ChargeState state, List<Entry> history) {
    Set<Offer.Answer> answers =
        switch (state) {
          case OFFERED -> EnumSet.allOf(Offer.Answer.class);
          case ACCEPTED -> EnumSet.of(Offer.Answer.DISPUTE);
          default -> EnumSet.noneOf(Offer.Answer.class);
        };
    if (history.stream().anyMatch(entry -> entry.state() == ChargeState.DISPUTED)) {
      answers.remove(Offer.Answer.DISPUTE);
    }
    return answers;
  }

  private static String clean(String remark) {
    String text = Row.clean(remark);
    return text.codePointCount(0, text.length()) <= MAX_REMARK
        ? text
        : text.substring(0, text.offsetByCodePoints(0, MAX_REMARK));
  }
}
