package org.soundtoll.fingerprint;

/**
 * A whole track's HiFP2.0 bit stream, 172 bytes a second. The arrays are shared, not copied.
 *
 * @param words the bits
 * @param sounding one bit for each word, set where the track is loud enough for the word to mean
 *     something; silence matches all other silence
 */
public record Fingerprint(long[] words, long[] sounding) {
  public Fingerprint {
    if (sounding.length != (words.length + 63) / 64) {
      throw new IllegalArgumentException(
          sounding.length + " words of flags do not fit " + words.length + " words of bits");
    }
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
