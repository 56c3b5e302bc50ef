package org.soundtoll.fingerprint.pcm;

import java.math.BigInteger;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.soundtoll.fingerprint.Hifp;

/**
 * Brings audio to 44.1 kHz with a windowed-sinc polyphase filter. An output sample depends on its
 * position alone, so any stretch can be computed by itself and nothing drifts.
 */
public final class Resampler {
  /** At the lower of the two rates. HiFP2.0 hears mostly below 3 kHz, so a short filter does. */
  private static final int TAPS = 12;

  private static final int MAX_PHASES = 441;
  private static final int MAX_CACHED = 32;
  private static final Map<Integer, Resampler> CACHE = new ConcurrentHashMap<>();

  private final int rate;
  private final int taps;
  private final float[][] filters;

  private Resampler(int rate) {
    this.rate = rate;
    double stretch = Math.max(1, rate / (double) Hifp.SAMPLE_RATE);
    taps = 4 * (int) Math.round(TAPS * stretch / 4);
    int common = BigInteger.valueOf(rate).gcd(BigInteger.valueOf(Hifp.SAMPLE_RATE)).intValue();
    filters = new float[Math.min(MAX_PHASES, Hifp.SAMPLE_RATE / common)][taps];
    for (int phase = 0; phase < filters.length; phase++) {
      float sum = 0;
      for (int tap = 0; tap < taps; tap++) {
        double distance = tap - (taps / 2 - 1) - phase / (double) filters.length;
        double angle = Math.PI * distance / stretch;
        double hann = 0.5 + 0.5 * Math.cos(2 * Math.PI * distance / taps);
        filters[phase][tap] = (float) (hann * (angle == 0 ? 1 : Math.sin(angle) / angle));
        sum += filters[phase][tap];
      }
      for (int tap = 0; tap < taps; tap++) {
        filters[phase][tap] /= sum;
      }
    }
  }

  public static Resampler from(int rate) {
    if (CACHE.size() > MAX_CACHED) {
      CACHE.clear();
    }
    return CACHE.computeIfAbsent(rate, Resampler::new);
  }

  /**
   * Fills {@code out[i]} with output sample {@code outStart + i}, wherever the input reaches.
   *
   * @param inStart the number of the input's first sample
   */
  public void resample(float[] in, long inStart, float[] out, long outStart) {
    if (rate == Hifp.SAMPLE_RATE) {
      long from = Math.max(inStart, outStart);
      long to = Math.min(inStart + in.length, outStart + out.length);
      if (from < to) {
        System.arraycopy(
            in, (int) (from - inStart), out, (int) (from - outStart), (int) (to - from));
      }
      return;
    }
    long first = Math.floorDiv(outStart * rate, Hifp.SAMPLE_RATE) - (taps / 2 - 1) - inStart;
    int fraction = Math.floorMod(outStart * rate, Hifp.SAMPLE_RATE);
    for (int i = 0; i < out.length; i++) {
      if (first >= 0 && first + taps <= in.length) {
        out[i] = dot(in, (int) first, filters[fraction * filters.length / Hifp.SAMPLE_RATE]);
      }
      fraction += rate;
      first += fraction / Hifp.SAMPLE_RATE;
      fraction %= Hifp.SAMPLE_RATE;
    }
  }

  /** Four sums, since one would wait for each addition before the next. */
  private static float dot(float[] in, int at, float[] filter) {
    float a = 0;
    float b = 0;
    float c = 0;
    float d = 0;
    for (int tap = 0; tap < filter.length; tap += 4) {
      a += in[at + tap] * filter[tap];
      b += in[at + tap + 1] * filter[tap + 1];
      c += in[at + tap + 2] * filter[tap + 2];
      d += in[at + tap + 3] * filter[tap + 3];
    }
    return (a + b) + (c + d);
  }
}
