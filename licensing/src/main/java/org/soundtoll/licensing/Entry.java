package org.soundtoll.licensing;

import java.time.Instant;
import java.util.Locale;

/**
 * A line of the ledger, which is never changed.
 *
 * @param state what the charge became
 * @param amount what this adds to the sum owed: the price on acceptance, its negative on reversal
 * @param remark what the receiver or operator wrote, or empty
 */
public record Entry(
    long id,
    long chargeId,
    Instant recordedAt,
    ChargeState state,
    Actor actor,
    Money amount,
    String remark) {

  /** Who made an entry. */
  public enum Actor {
    SYSTEM,
    /** The subscriber's standing choice to accept. */
    AUTO_ACCEPT,
    RECEIVER,
    OPERATOR;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
