package org.soundtoll.fingerprint.layer3;

import static org.soundtoll.fingerprint.layer3.Hybrid.SLOTS;
import static org.soundtoll.fingerprint.layer3.Hybrid.SUBBANDS;

/**
 * The synthesis filter bank, for the 18 time slots of a granule at once. The standard's 64 matrixed
 * values are the 32 of a DCT-II, mirrored, and their signs are folded into the window.
 */
final class Polyphase {
  /** How many earlier slots the window reaches. */
  private static final int PAST = 15;

  private static final int TAPS = 16;

  /** Lee's DCT: entry {@code n / 2 + i} is for the i-th difference of a transform of length n. */
  private static final float[] SECANTS = new float[SUBBANDS];

  /** For each output of a slot, on a 16-bit scale. */
  private static final float[][] WINDOW = new float[SUBBANDS][TAPS];

  static {
    for (int at = 1; at < SUBBANDS; at++) {
      int half = Integer.highestOneBit(at);
      SECANTS[at] = (float) (0.5 / Math.cos((2 * (at - half) + 1) * Math.PI / (4 * half)));
    }
    String[] listed = Tables.entries("window");
    for (int i = 0; i < listed.length; i++) {
      int matrixed = i % (2 * SUBBANDS);
      int sign = Integer.signum(16 - matrixed);
      WINDOW[i % SUBBANDS][i / SUBBANDS] = sign * Integer.parseInt(listed[i]) / 2f;
    }
  }

  /** The caller puts each subband's samples here. */
  final float[][] rows = new float[SUBBANDS][SLOTS];

  private final float[][] spare = new float[SUBBANDS][];
  private final float[][] history = new float[SUBBANDS][PAST + SLOTS];

  /** Takes the rows in, without working out their sound. */
  void advance() {
    transform(0, SUBBANDS);
    for (int row = 0; row < SUBBANDS; row++) {
      System.arraycopy(history[row], SLOTS, history[row], 0, PAST);
      System.arraycopy(rows[row], 0, history[row], PAST, SLOTS);
    }
  }

  /** Writes the 576 samples of the rows that were last taken in. */
  void sound(float[] out, int at) {
    for (int i = 0; i < SUBBANDS; i++) {
      // Value 16 is always zero, so any row serves for it.
      float[] even = history[Math.min(31, 32 - Math.abs(16 - i))];
      filter(WINDOW[i], even, history[Math.abs(16 - i)], out, at + i);
    }
  }

  private static void filter(float[] window, float[] even, float[] odd, float[] out, int at) {
    for (int slot = 0; slot < SLOTS; slot++) {
      float sum = 0;
      for (int tap = 0, now = slot + PAST; tap < TAPS; tap += 4, now -= 4) {
        sum +=
            (window[tap] * even[now] + window[tap + 1] * odd[now - 1])
                + (window[tap + 2] * even[now - 2] + window[tap + 3] * odd[now - 3]);
      }
      out[at + slot * SUBBANDS] =
          sum < Short.MIN_VALUE ? Short.MIN_VALUE : sum > Short.MAX_VALUE ? Short.MAX_VALUE : sum;
    }
  }

  /** A DCT-II of these rows, which moves whole rows rather than their values. */
  private void transform(int first, int count) {
    int half = count / 2;
    for (int i = 0; i < half; i++) {
      spare[i] = rows[first + count - 1 - i];
      butterfly(rows[first + i], spare[i], SECANTS[half + i]);
    }
    if (half == 1) {
      return;
    }
    System.arraycopy(spare, 0, rows, first + half, half);
    transform(first, half);
    transform(first + half, half);
    System.arraycopy(rows, first, spare, 0, count);
    for (int i = 0; i < half; i++) {
      rows[first + 2 * i] = spare[i];
      rows[first + 2 * i + 1] = spare[half + i];
      if (i + 1 < half) {
        add(spare[half + i], spare[half + i + 1]);
      }
    }
  }

  private static void butterfly(float[] sums, float[] differences, float secant) {
    for (int slot = 0; slot < SLOTS; slot++) {
      float first = sums[slot];
      sums[slot] = first + differences[slot];
      differences[slot] = (first - differences[slot]) * secant;
    }
  }

  private static void add(float[] sums, float[] more) {
    for (int slot = 0; slot < SLOTS; slot++) {
      sums[slot] += more[slot];
    }
  }
}
