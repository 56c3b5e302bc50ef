package org.soundtoll.search;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.Snippet;

/** Tracks of random bits, and noisy snippets of them. */
public final class SyntheticTracks {
  private SyntheticTracks() {}

  public static Fingerprint track(long seed, int words) {
    return sounding(new SplittableRandom(seed).longs(words).toArray(), 0);
  }

  /** These bits, silent before a word. */
  public static Fingerprint sounding(long[] words, int from) {
    long[] flags = new long[(words.length + 63) / 64];
    for (int word = from; word < words.length; word++) {
      flags[word / 64] |= Long.MIN_VALUE >>> word;
    }
    return new Fingerprint(words, flags);
  }

  /**
   * A snippet at query sample 0 whose given phase holds the track from a bit on. Gaussian noise on
   * Gaussian differences flips about the given share of bits. Every other phase is unrelated.
   */
  public static Snippet snippet(Fingerprint track, int bit, int phase, double errors, long seed) {
    SplittableRandom random = new SplittableRandom(~seed);
    long[][] phases = new long[Snippet.PHASES][];
    Arrays.setAll(phases, p -> random.longs(Snippet.WORDS).toArray());
    float[][] strength = new float[Snippet.PHASES / Snippet.SEARCH_PHASE_STEP][Snippet.BITS];
    double noise = Math.tan(Math.PI * errors);
    Arrays.fill(phases[phase], 0);
    for (int j = 0; j < Snippet.BITS; j++) {
      for (float[] row : strength) {
        row[j] = (float) (100 * Math.abs(random.nextGaussian()) * Math.hypot(1, noise));
      }
      double sign = Hifp.bitsAt(track.words(), bit + j) < 0 ? 1 : -1;
      double heard = sign * Math.abs(random.nextGaussian()) + noise * random.nextGaussian();
      strength[phase / Snippet.SEARCH_PHASE_STEP][j] = (float) (100 * Math.abs(heard));
      phases[phase][j / 64] |= heard > 0 ? Long.MIN_VALUE >>> j : 0;
    }
    return new Snippet(0, phases, strength, (1 << Snippet.WORDS) - 1, 0);
  }

  public static Snippet snippet(Fingerprint track, int bit) {
    return snippet(track, bit, 0, 0, bit);
  }
}
