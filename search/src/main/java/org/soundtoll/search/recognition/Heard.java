package org.soundtoll.search.recognition;

import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.Snippet;

/** What is kept of a snippet. A recording is cut into slots, each one snippet long. */
final class Heard {

  /** Lags of 46 to 186 ms hold a whole period of any hum, and of the usual pairs of tones. */
  private static final int MIN_LAG_BITS = Long.SIZE;

  private static final int HALF_WORDS = Snippet.WORDS / 2;

  final int slot;
  final long start;
  final long slack;
  final int sounding;
  final long[][] phases;
  private final long @Nullable [] before;
  private double selfErrorRate = Double.NaN;
  private double changeRate = Double.NaN;

  Heard(int slot, Snippet snippet, @Nullable Heard before) {
    this.before = before == null || before.isSilent() ? null : before.phases[0];
    this.slot = slot;
    start = snippet.start();
    slack = snippet.slack();
    sounding = snippet.sounding();
    phases = snippet.phases();
  }

  static long startOf(int slot) {
    return (long) slot * Snippet.SAMPLES;
  }

  static int slotOf(long position) {
    return (int) Math.floorDiv(position, Snippet.SAMPLES);
  }

  /** Halfway between the middles of two slots. */
  static long between(int slot, int other) {
    return (startOf(slot) + startOf(other) + Snippet.SAMPLES) / 2;
  }

  boolean isSilent() {
    return Integer.bitCount(sounding) < Snippet.MIN_WORDS;
  }

  /** The bits that differ from a track at an offset, in the words of the mask. */
  int errors(Fingerprint track, long offset, int mask) {
    long place = start + offset;
    int phase = (int) (-place & (Snippet.PHASES - 1));
    long firstBit = (place + phase) / Hifp.SAMPLES_PER_BIT;
    int errors = 0;
    for (int left = mask; left != 0; left &= left - 1) {
      int word = Integer.numberOfTrailingZeros(left);
      long bit = firstBit + (long) word * Long.SIZE;
      errors +=
          bit < 0 || bit >= track.bitLength()
              ? Long.SIZE / 2
              : Long.bitCount(Hifp.bitsAt(track.words(), (int) bit) ^ phases[phase][word]);
    }
    return errors;
  }

  /** How well its first half agrees with itself a little later. For a held note it is near 0. */
  double selfErrorRate() {
    if (Double.isNaN(selfErrorRate)) {
      selfErrorRate = leastErrorRate(phases[0], MIN_LAG_BITS);
    }
    return selfErrorRate;
  }

  /** How well it agrees with the snippet before. For a note that never changes it is near 0. */
  double changeRate() {
    if (Double.isNaN(changeRate)) {
      changeRate = before == null ? 0 : leastErrorRate(before, 0);
    }
    return changeRate;
  }

  private double leastErrorRate(long[] probe, int minLag) {
    int least = Integer.MAX_VALUE;
    for (int phase = 0; phase < Snippet.PHASES; phase += 2) {
      for (int lag = minLag; lag < HALF_WORDS * Long.SIZE; lag++) {
        least = Math.min(least, halfErrors(probe, phases[phase], lag));
      }
    }
    return least / (double) (HALF_WORDS * Long.SIZE);
  }

  private static int halfErrors(long[] probe, long[] later, int lag) {
    int errors = 0;
    for (int word = 0; word < HALF_WORDS; word++) {
      int at = word + (lag >>> 6);
      errors += Long.bitCount(probe[word] ^ (later[at] << lag | later[at + 1] >>> 1 >>> ~lag));
    }
    return errors;
  }
}
