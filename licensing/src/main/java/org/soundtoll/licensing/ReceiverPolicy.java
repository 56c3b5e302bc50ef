package org.soundtoll.licensing;

/** Whose transfers are considered. */
public enum ReceiverPolicy {
  /** Every receiver's. A charge names the address. */
  ALL,
  /** Only those of subscribers who signed up. A charge names the subscriber. */
  ENROLLED
}
