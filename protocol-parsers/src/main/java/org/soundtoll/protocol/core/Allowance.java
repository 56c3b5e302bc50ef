package org.soundtoll.protocol.core;

/** What one event loop may decompress beyond the expansion ratio. It refills in capture time. */
public final class Allowance {
  private static final long MAX_BYTES = 64 << 20;
  private static final long BYTES_A_MILLISECOND = 16 << 10;

  private long bytes = MAX_BYTES;
  private long refilledMillis;

  public boolean take(long wanted, long nowMillis) {
    bytes = Math.min(MAX_BYTES, bytes + (nowMillis - refilledMillis) * BYTES_A_MILLISECOND);
    refilledMillis = nowMillis;
    boolean enough = wanted <= bytes;
    bytes -= enough ? wanted : 0;
    return enough;
  }
}
