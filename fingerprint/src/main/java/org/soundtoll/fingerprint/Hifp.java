package org.soundtoll.fingerprint;

/**
 * The measures of HiFP2.0.
 *
 * <p>Three Haar levels leave the mean of each 8 samples, {@code Lo}. Bit {@code j} is {@code Lo[4j]
 * > Lo[4j + 4]}, so it compares samples {@code 32j..32j+7} with samples {@code 32j+32..32j+39}.
 * Everywhere, bit 0 is the top bit of word 0.
 */
public final class Hifp {
  public static final int SAMPLE_RATE = 44_100;
  public static final int SAMPLES_PER_BIT = 32;
  public static final int SAMPLES_PER_WORD = Long.SIZE * SAMPLES_PER_BIT;
  public static final int WINDOW_BITS = 4096;
  public static final int FRAME_BITS = 96;

  /** A frame starts at every 32nd bit of a window. */
  public static final int FRAME_STEP_BITS = 32;

  public static final int FRAMES_PER_WINDOW = 126;

  private Hifp() {}

  /** The paper's fingerprint of the first 131,072 samples: 4,096 bits, of which the last is 0. */
  public static long[] window(float[] pcm) {
    long[] words = new long[WINDOW_BITS / Long.SIZE];
    for (int bit = 0; bit < WINDOW_BITS - 1; bit++) {
      int at = bit * SAMPLES_PER_BIT;
      if (Fingerprinter.lo(pcm, at) > Fingerprinter.lo(pcm, at + SAMPLES_PER_BIT)) {
        words[bit >>> 6] |= Long.MIN_VALUE >>> bit;
      }
    }
    return words;
  }

  /** The 64 bits from any bit position on. Bits past the end read as zero. */
  public static long bitsAt(long[] words, int bit) {
    int word = bit >>> 6;
    int shift = bit & 63;
    long high = word < words.length ? words[word] << shift : 0;
    return shift == 0 || word + 1 >= words.length ? high : high | words[word + 1] >>> (64 - shift);
  }

  public static double seconds(long samples) {
    return samples / (double) SAMPLE_RATE;
  }

  public static long samples(double seconds) {
    return Math.round(seconds * SAMPLE_RATE);
  }
}
