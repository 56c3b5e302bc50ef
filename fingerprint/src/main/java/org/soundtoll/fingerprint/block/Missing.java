package org.soundtoll.fingerprint.block;

/**
 * The bytes of the gaps up to some place in an input.
 *
 * @param lostBytes those that the receiver did get
 * @param undeliveredBytes those that it did not
 */
public record Missing(long lostBytes, long undeliveredBytes) {
  public static final Missing NONE = new Missing(0, 0);

  public Missing plus(long bytes, boolean delivered) {
    return delivered
        ? new Missing(lostBytes + bytes, undeliveredBytes)
        : new Missing(lostBytes, undeliveredBytes + bytes);
  }

  public long bytes() {
    return lostBytes + undeliveredBytes;
  }

  /** Whether bytes went missing since then, and the receiver got them all. */
  public boolean isOnlyLostSince(Missing earlier) {
    return lostBytes > earlier.lostBytes && undeliveredBytes == earlier.undeliveredBytes;
  }
}
