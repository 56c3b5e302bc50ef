package org.soundtoll.fingerprint;

import java.util.List;

/**
 * A whole track's HiFP2.0 bit stream, 172 bytes a second. The arrays are shared, not copied.
 *
 * @param words the bits
 * @param sounding one bit for each word, set where the track is loud enough for the word to mean
 *     something; silence matches all other silence
 * @param shifted the words again from each of {@link #SHIFTS}, or nothing. Recognition does not
 *     need them; they let two stored tracks be compared at any offset.
 */
public record Fingerprint(long[] words, long[] sounding, List<long[]> shifted) {
  /**
   * The samples that the shifted streams start on. Two tracks that share audio lie any number of
   * samples apart, and bits agree only when that is close to a multiple of 32. The differences
   * among 0, 5 and 14 are 0, 5, 9, 14, 18, 23 and 27, so some pair of streams is never more than 2
   * samples out of line. With 23, some stream is within 4 samples of the other track's first.
   */
  public static final List<Integer> SHIFTS = List.of(5, 14, 23);

  public Fingerprint {
    if (sounding.length != (words.length + 63) / 64) {
      throw new IllegalArgumentException(
          sounding.length + " words of flags do not fit " + words.length + " words of bits");
    }
  }

  /** A fingerprint without shifted streams. */
  public Fingerprint(long[] words, long[] sounding) {
    this(words, sounding, List.of());
  }

  public int bitLength() {
    return words.length * Long.SIZE;
  }

  public long samples() {
    return (long) bitLength() * Hifp.SAMPLES_PER_BIT;
  }

  public boolean isSounding(int word) {
    return sounding[word >>> 6] << word < 0;
  }

  public double soundingSeconds() {
    long count = 0;
    for (long flags : sounding) {
      count += Long.bitCount(flags);
    }
    return Hifp.seconds(count * Long.SIZE * Hifp.SAMPLES_PER_BIT);
  }
}
