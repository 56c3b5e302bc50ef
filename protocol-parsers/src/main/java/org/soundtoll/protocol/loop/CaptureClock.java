package org.soundtoll.protocol.loop;

/**
 * Makes a clock that never goes back out of capture times, which do: files overlap, a host's clock
 * is set, and a damaged record bears any time at all.
 */
final class CaptureClock {
  private static final long JUMP_NANOS = 60_000_000_000L;
  private static final long OVERLAP_NANOS = 1_000_000_000L;
  private static final long MAX_STEP_NANOS = 400 * 86_400_000_000_000L;
  private static final int PACKETS_TO_BELIEVE_A_STEP_BACK = 1000;
  private static final long NONE = Long.MIN_VALUE;

  private long latest = NONE;
  private long captureStart = NONE;
  private long unconfirmed = NONE;
  private int packetsBehind;
  private long elapsedMillis;
  private long spareNanos;

  /** Milliseconds since the first packet. */
  long millis() {
    return elapsedMillis;
  }

  /**
   * Takes the time of a file's first packet.
   *
   * @return true if the file goes back in time, and so cannot continue the flows before it
   */
  boolean startsOver(long epochNanos) {
    boolean over =
        epochNanos < latest && (epochNanos <= captureStart || latest - epochNanos > OVERLAP_NANOS);
    captureStart = epochNanos;
    if (over) {
      latest = epochNanos;
    }
    observe(epochNanos);
    return over;
  }

  /** A jump ahead would end every flow, so it counts only once a second time confirms it. */
  void observe(long epochNanos) {
    if (latest == NONE) {
      latest = epochNanos;
    }
    if (unconfirmed != NONE && epochNanos > unconfirmed - JUMP_NANOS) {
      advanceTo(unconfirmed);
    }
    unconfirmed = NONE;
    long ahead = epochNanos - latest;
    if (ahead >= -OVERLAP_NANOS) {
      packetsBehind = 0;
    } else if (++packetsBehind == PACKETS_TO_BELIEVE_A_STEP_BACK) {
      latest = epochNanos;
    }
    if (ahead > JUMP_NANOS) {
      unconfirmed = epochNanos;
    } else if (ahead > 0) {
      advanceTo(epochNanos);
    }
  }

  private void advanceTo(long epochNanos) {
    spareNanos += Math.clamp(epochNanos - latest, 0, MAX_STEP_NANOS);
    latest = epochNanos;
    if (spareNanos >= 1_000_000) {
      elapsedMillis += spareNanos / 1_000_000;
      spareNanos %= 1_000_000;
    }
  }
}
