package org.soundtoll.search;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Hifp;

/**
 * Noise as tracks. It is the hardest case for an offset: 8 samples out of line, its bits are
 * unrelated.
 */
final class Waves {
  private Waves() {}

  static float[] noise(long seed, double seconds) {
    SplittableRandom random = new SplittableRandom(seed);
    float[] wave = silence(seconds);
    for (int i = 0; i < wave.length; i++) {
      wave[i] = 0.7f * (i == 0 ? 0 : wave[i - 1]) + random.nextFloat(-1, 1);
    }
    return wave;
  }

  static float[] silence(double seconds) {
    return new float[(int) Hifp.samples(seconds)];
  }

  static float[] cut(float[] wave, int from, double seconds) {
    return Arrays.copyOfRange(wave, from, from + (int) Hifp.samples(seconds));
  }

  static float[] join(float[]... waves) {
    float[] joined = new float[0];
    for (float[] wave : waves) {
      joined = Arrays.copyOf(joined, joined.length + wave.length);
      System.arraycopy(wave, 0, joined, joined.length - wave.length, wave.length);
    }
    return joined;
  }

  /** With other noise mixed in, which turns about this share of the bits. */
  static float[] noisy(float[] wave, double bitErrorRate, long seed) {
    float[] mixed = noise(seed, Hifp.seconds(wave.length));
    float level = (float) Math.tan(Math.PI * bitErrorRate);
    for (int i = 0; i < wave.length; i++) {
      mixed[i] = wave[i] + level * mixed[i];
    }
    return mixed;
  }

  static void put(Catalog catalog, Map<String, float[]> waves) throws IOException {
    CatalogWriter writer = catalog.writer();
    waves.forEach(
        (id, wave) -> {
          long[] words = bits(wave, 0);
          long[] sounding = new long[(words.length + 63) / 64];
          for (int word = 0; word < words.length; word++) {
            sounding[word / 64] |= words[word] == 0 ? 0 : Long.MIN_VALUE >>> word;
          }
          List<long[]> shifted =
              Fingerprint.SHIFTS.stream().map(shift -> bits(wave, shift)).toList();
          writer.put(id, "", new Fingerprint(words, sounding, shifted));
        });
    writer.commit();
  }

  private static long[] bits(float[] wave, int shift) {
    long[] words = new long[Math.max(0, wave.length - 64) / 2048];
    for (int bit = 0; bit < 64 * words.length; bit++) {
      float difference = 0;
      for (int at = 32 * bit + shift; at < 32 * bit + shift + 8; at++) {
        difference += wave[at] - wave[at + 32];
      }
      words[bit / 64] |= difference > 0 ? Long.MIN_VALUE >>> bit : 0;
    }
    return words;
  }
}
