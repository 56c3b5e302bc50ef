package org.soundtoll.search.recognition;

import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.Snippet;

/** What is kept of a snippet. A recording is cut into slots, each one snippet long. */
final class Heard {
  static final int WORD_SAMPLES = Long.SIZE * Hifp.SAMPLES_PER_BIT;

  /** Fewer words than this say nothing. */
  static final int MIN_WORDS = 3;

  /** Lags of 46 to 186 ms hold a whole period of any hum, and of the usual pairs of tones. */
  private static final int MIN_LAG_BITS = Long.SIZE;

  private static final int HALF_WORDS = Snippet.WORDS / 2;

  final int slot;
  final long start;
  final long slack;
  final int sounding;
  final long[][] phases;
  private double selfErrorRate = Double.NaN;

  Heard(int slot, Snippet snippet) {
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
    return Integer.bitCount(sounding) < MIN_WORDS;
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

  /** How well its first half agrees with itself a little later. For a steady tone it is near 0. */
  double selfErrorRate() {
    if (Double.isNaN(selfErrorRate)) {
      int least = Integer.MAX_VALUE;
      for (int phase = 0; phase < Snippet.PHASES; phase += 2) {
        for (int lag = MIN_LAG_BITS; lag < HALF_WORDS * Long.SIZE; lag++) {
          least = Math.min(least, selfErrors(phases[phase], lag));
        }
      }
      selfErrorRate = least / (double) (HALF_WORDS * Long.SIZE);
    }
    return selfErrorRate;
  }

  private int selfErrors(long[] later, int lag) {
    int errors = 0;
    for (int word = 0; word < HALF_WORDS; word++) {
      int at = word + (lag >>> 6);
      errors += Long.bitCount(phases[0][word] ^ (later[at] << lag | later[at + 1] >>> 1 >>> ~lag));
    }
    return errors;
  }
}
