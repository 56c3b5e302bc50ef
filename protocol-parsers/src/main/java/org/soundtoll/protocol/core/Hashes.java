package org.soundtoll.protocol.core;

/** A fast hash for flow keys. */
public final class Hashes {
  private Hashes() {}

  /** Folds a value into a hash, with a wide multiplication so that every bit reaches every bit. */
  public static long mix(long hash, long value) {
    long sum = (hash ^ value) + 0x632be59bd9b4e019L;
    long odd = 0x9e3779b97f4a7c15L;
    return (sum * odd) ^ Math.unsignedMultiplyHigh(sum, odd);
  }
}
