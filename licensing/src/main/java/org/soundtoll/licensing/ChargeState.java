package org.soundtoll.licensing;

import java.util.Locale;

/** Where a charge stands. Money is owed only while it is {@link #ACCEPTED}. */
public enum ChargeState {
  OFFERED,
  ACCEPTED,
  DECLINED,
  /** Waiting for the operator. */
  DISPUTED,
  EXPIRED,
  /** Withdrawn by the operator, and refunded if it had been accepted. */
  CANCELLED,
  /** A notice of a free licence, which is no charge. */
  FREE;

  /** The name in commands and JSON. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
