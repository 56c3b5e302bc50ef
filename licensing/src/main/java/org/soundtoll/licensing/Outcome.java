package org.soundtoll.licensing;

import java.util.Locale;

/** What a match came to for one receiver. The first three make a notice. */
public enum Outcome {
  OFFERED,
  /** Offered, and accepted at once within the subscriber's monthly cap. */
  AUTO_ACCEPTED,
  FREE,
  /** The receiver has had a notice for this track. */
  REPEAT,
  /** Too little of the track arrived. */
  NOT_DELIVERED,
  /** The server refused the mail or the upload. */
  REFUSED,
  /** The track has left the catalogue. */
  NO_TERMS,
  /** The address fits two subscribers. */
  AMBIGUOUS_RECEIVER,
  NOT_ENROLLED;

  /** The name in metrics and JSON. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
