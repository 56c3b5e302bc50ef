package org.soundtoll.fingerprint.layer3;

import java.util.Arrays;

/** From lines to subband samples: alias reduction, and an inverse MDCT for each subband. */
final class Hybrid {
  static final int SUBBANDS = 32;
  static final int SLOTS = 18;

  private static final double[] ALIASES = {
    -0.6, -0.535, -0.33, -0.185, -0.095, -0.041, -0.0142, -0.0037
  };
  private static final float[] OWN = new float[ALIASES.length];
  private static final float[] MIRRORED = new float[ALIASES.length];

  /** A DCT-IV. The 36 outputs of the long transform are its 18, mirrored. */
  private static final float[] LONG_COSINES = new float[SLOTS * SLOTS];

  /** By block type, with the signs of that mirroring. */
  private static final float[][] LONG_WINDOWS = new float[4][2 * SLOTS];

  /** 12 outputs by 6 lines, with the window. */
  private static final float[] SHORT_COSINES = new float[12 * 6];

  static {
    for (int i = 0; i < ALIASES.length; i++) {
      OWN[i] = (float) (1 / Math.hypot(1, ALIASES[i]));
      MIRRORED[i] = (float) (ALIASES[i] * OWN[i]);
    }
    for (int i = 0; i < LONG_COSINES.length; i++) {
      LONG_COSINES[i] =
          (float) Math.cos(Math.PI / 72 * (2 * (i / SLOTS) + 1) * (2 * (i % SLOTS) + 1));
    }
    for (int i = 0; i < 2 * SLOTS; i++) {
      int sign = i < 9 ? 1 : -1;
      LONG_WINDOWS[0][i] = (float) (sign * sine(i, 36));
      LONG_WINDOWS[1][i] = (float) (sign * startWindow(i));
      LONG_WINDOWS[3][i] = (float) (sign * startWindow(35 - i));
    }
    for (int i = 0; i < SHORT_COSINES.length; i++) {
      double cosine = Math.cos(Math.PI / 24 * (2 * (i / 6) + 7) * (2 * (i % 6) + 1));
      SHORT_COSINES[i] = (float) (cosine * sine(i / 6, 12));
    }
  }

  /** For each subband, this granule's samples and then what reaches into the next. */
  private final float[][] sums = new float[SUBBANDS][2 * SLOTS];

  private final float[] scratch = new float[Bands.LINES];

  private static double sine(int at, int length) {
    return Math.sin(Math.PI / length * (at + 0.5));
  }

  private static double startWindow(int at) {
    return at < 18 ? sine(at, 36) : at < 24 ? 1 : at < 30 ? sine(at - 18, 12) : 0;
  }

  /** Adds a channel to the present granule. It changes the lines. */
  void add(Spectrum spectrum, Granule granule) {
    float[] lines = spectrum.lines;
    int longLines = granule.bands.longLines();
    int used = Math.min(Bands.LINES, spectrum.used + ALIASES.length);
    if (longLines < Bands.LINES) {
      interleaveWindows(lines, granule.bands);
      used = Bands.LINES;
    }
    for (int border = SLOTS; border < Math.min(longLines, used); border += SLOTS) {
      reduceAliases(lines, border);
    }
    for (int first = 0; first < Math.min(Bands.LINES, used + ALIASES.length); first += SLOTS) {
      int window = granule.windowAt(first);
      if (window == Granule.SHORT_BLOCK) {
        addShort(lines, first, sums[first / SLOTS]);
      } else {
        addLong(lines, first, LONG_WINDOWS[window], sums[first / SLOTS]);
      }
    }
  }

  /** Ends the granule, and gives each subband's samples. */
  void finish(float[][] samples) {
    for (int subband = 0; subband < SUBBANDS; subband++) {
      float[] sum = sums[subband];
      for (int slot = 1; subband % 2 == 1 && slot < SLOTS; slot += 2) {
        sum[slot] = -sum[slot];
      }
      System.arraycopy(sum, 0, samples[subband], 0, SLOTS);
      System.arraycopy(sum, SLOTS, sum, 0, SLOTS);
      Arrays.fill(sum, SLOTS, 2 * SLOTS, 0);
    }
  }

  private void interleaveWindows(float[] lines, Bands bands) {
    System.arraycopy(lines, 0, scratch, 0, Bands.LINES);
    int[] starts = bands.starts();
    for (int band = bands.longBands(); band < bands.count(); band++) {
      int window = bands.window(band);
      int to = starts[band - window] + window;
      for (int line = starts[band]; line < starts[band + 1]; line++, to += 3) {
        lines[to] = scratch[line];
      }
    }
  }

  private static void reduceAliases(float[] lines, int border) {
    for (int i = 0; i < ALIASES.length; i++) {
      float below = lines[border - 1 - i];
      float above = lines[border + i];
      lines[border - 1 - i] = below * OWN[i] - above * MIRRORED[i];
      lines[border + i] = above * OWN[i] + below * MIRRORED[i];
    }
  }

  private static void addLong(float[] lines, int first, float[] window, float[] sum) {
    for (int i = 0; i < SLOTS / 2; i++) {
      float early = 0;
      float late = 0;
      int earlyRow = (9 + i) * SLOTS;
      int lateRow = (8 - i) * SLOTS;
      for (int k = 0; k < SLOTS; k += 2) {
        float even = lines[first + k];
        float odd = lines[first + k + 1];
        early += even * LONG_COSINES[earlyRow + k] + odd * LONG_COSINES[earlyRow + k + 1];
        late += even * LONG_COSINES[lateRow + k] + odd * LONG_COSINES[lateRow + k + 1];
      }
      sum[i] += early * window[i];
      sum[17 - i] += early * window[17 - i];
      sum[18 + i] += late * window[18 + i];
      sum[35 - i] += late * window[35 - i];
    }
  }

  private static void addShort(float[] lines, int first, float[] sum) {
    for (int i = 0; i < 3 * 12; i++) {
      int window = i / 12;
      float value = 0;
      for (int k = 0; k < 6; k++) {
        value += lines[first + 3 * k + window] * SHORT_COSINES[i % 12 * 6 + k];
      }
      sum[6 + 6 * window + i % 12] += value;
    }
  }
}
