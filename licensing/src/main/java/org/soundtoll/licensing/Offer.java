package org.soundtoll.licensing;

import java.time.Instant;
import java.util.List;
import java.util.Set;

/**
 * A charge as its receiver sees it.
 *
 * @param state the charge's, or {@link ChargeState#EXPIRED} if its time has just run out
 * @param answers what the receiver may do now
 */
public record Offer(
    Charge charge,
    ChargeState state,
    List<Entry> history,
    Set<Answer> answers,
    Instant linkExpiresAt) {

  /** What a receiver can do with an offer. */
  public enum Answer {
    ACCEPT(ChargeState.ACCEPTED),
    DECLINE(ChargeState.DECLINED),
    DISPUTE(ChargeState.DISPUTED);

    private final ChargeState leadsTo;

    Answer(ChargeState leadsTo) {
      this.leadsTo = leadsTo;
    }

    public ChargeState leadsTo() {
      return leadsTo;
    }
  }
}
