package org.soundtoll.licensing;

import java.time.Instant;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * One licence offered to one receiver.
 *
 * @param receiver the address, or under {@link ReceiverPolicy#ENROLLED} the subscriber's id; {@link
 *     #ERASED} after erasure or the retention period
 * @param terms as they were at the time of the match
 * @param day of the transfer, in UTC
 * @param origin the transfer, until it is erased
 */
public record Charge(
    long id,
    ChargeState state,
    String receiver,
    @Nullable String subscriberId,
    Terms terms,
    LocalDate day,
    Instant offeredAt,
    Instant expiresAt,
    @Nullable Origin origin) {

  /** Stands for a receiver that the ledger no longer knows. */
  public static final String ERASED = "(erased)";

  /**
   * The transfer that a charge was made for.
   *
   * @param sightingId finds the evidence
   */
  public record Origin(
      String address, Instant capturedAt, long flowId, String communityId, long sightingId) {}

  public Money amount() {
    return terms.price();
  }
}
