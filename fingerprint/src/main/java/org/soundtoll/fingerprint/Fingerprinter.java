package org.soundtoll.fingerprint;

import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.LongStream;

/** Computes HiFP2.0 bits from PCM. */
final class Fingerprinter {

  /** The last bit of the last phase compares with the 8 samples that start one bit later. */
  static final int SNIPPET_INPUT = Snippet.SAMPLES + Hifp.SAMPLES_PER_BIT + 8;

  // A word is sounding when the median size of its differences reaches these, on a 16-bit scale.
  private static final float TRACK_LEVEL = 16;
  private static final float QUIET_TRACK_LEVEL = 2;

  /** A copy may be far quieter than its track. This is just above dithered silence. */
  private static final float QUERY_LEVEL = 0.5f;

  private static final int WORDS_AT_ONCE = 64;

  private Fingerprinter() {}

  /** Three Haar levels: the mean of 8 samples. */
  static float lo(float[] pcm, int at) {
    float first = (pcm[at] + pcm[at + 1]) + (pcm[at + 2] + pcm[at + 3]);
    float second = (pcm[at + 4] + pcm[at + 5]) + (pcm[at + 6] + pcm[at + 7]);
    return (first + second) / 8;
  }

  static Fingerprint track(Recording recording) throws IOException {
    long[] words = new long[WORDS_AT_ONCE];
    List<LongStream.Builder> shifted =
        Fingerprint.SHIFTS.stream().map(_ -> LongStream.builder()).toList();
    BitSet loud = new BitSet();
    BitSet audible = new BitSet();
    float[] differences = new float[Long.SIZE];
    int count = 0;
    while (recording.reach((count + 1L) * Hifp.SAMPLES_PER_WORD)) {
      float[] pcm =
          recording.pcm(
              (long) count * Hifp.SAMPLES_PER_WORD,
              WORDS_AT_ONCE * Hifp.SAMPLES_PER_WORD + Hifp.SAMPLES_PER_BIT + 8);
      words = count + WORDS_AT_ONCE > words.length ? Arrays.copyOf(words, 2 * count) : words;
      for (int word = 0; word < WORDS_AT_ONCE; word++, count++) {
        for (int bit = 0; bit < Long.SIZE; bit++) {
          int at = word * Hifp.SAMPLES_PER_WORD + bit * Hifp.SAMPLES_PER_BIT;
          differences[bit] = lo(pcm, at) - lo(pcm, at + Hifp.SAMPLES_PER_BIT);
          words[count] = words[count] << 1 | (differences[bit] > 0 ? 1 : 0);
        }
        for (int i = 0; i < shifted.size(); i++) {
          shifted.get(i).add(word(pcm, word * Hifp.SAMPLES_PER_WORD + Fingerprint.SHIFTS.get(i)));
        }
        loud.set(count, isSounding(differences, 0, TRACK_LEVEL));
        audible.set(count, isSounding(differences, 0, QUIET_TRACK_LEVEL));
      }
    }
    count = (int) Math.min(count, recording.length() / Hifp.SAMPLES_PER_WORD);
    BitSet sounding = loud.cardinality() >= audible.cardinality() / 2 ? loud : audible;
    long[] flags = Arrays.copyOf(sounding.get(0, count).toLongArray(), (count + 63) / 64);
    Arrays.setAll(flags, i -> Long.reverse(flags[i]));
    int length = count;
    return new Fingerprint(
        Arrays.copyOf(words, length),
        flags,
        shifted.stream().map(stream -> stream.build().limit(length).toArray()).toList());
  }

  private static long word(float[] pcm, int start) {
    long bits = 0;
    float level = lo(pcm, start);
    for (int bit = 1; bit <= Long.SIZE; bit++) {
      float next = lo(pcm, start + bit * Hifp.SAMPLES_PER_BIT);
      bits = bits << 1 | (level > next ? 1 : 0);
      level = next;
    }
    return bits;
  }

  static Snippet snippet(long start, float[] pcm, long slack) {
    float[] lo = new float[Snippet.SAMPLES + Hifp.SAMPLES_PER_BIT];
    for (int i = 0; i < lo.length; i++) {
      lo[i] = lo(pcm, i);
    }
    long[][] phases = new long[Snippet.PHASES][Snippet.WORDS];
    for (int word = 0; word < Snippet.WORDS; word++) {
      for (int phase = 0; phase < Snippet.PHASES; phase++) {
        long bits = 0;
        for (int bit = 0, at = word * Hifp.SAMPLES_PER_WORD + phase;
            bit < Long.SIZE;
            bit++, at += 32) {
          // The sign of the reversed difference, with no branch: half of them would mispredict.
          bits = bits << 1 | Float.floatToRawIntBits(lo[at + 32] - lo[at] + 0f) >>> 31;
        }
        phases[phase][word] = bits;
      }
    }
    float[][] strength = new float[Snippet.PHASES / Snippet.SEARCH_PHASE_STEP][Snippet.BITS];
    for (int row = 0; row < strength.length; row++) {
      for (int bit = 0, at = row * Snippet.SEARCH_PHASE_STEP; bit < Snippet.BITS; bit++, at += 32) {
        strength[row][bit] = Math.abs(lo[at] - lo[at + 32]);
      }
    }
    int sounding = 0;
    for (int word = 0; word < Snippet.WORDS; word++) {
      sounding |= isSounding(strength[0], word * Long.SIZE, QUERY_LEVEL) ? 1 << word : 0;
    }
    boolean whole = true;
    for (float[] row : strength) {
      for (int bit = 0; bit < row.length; bit++) {
        if (!Float.isFinite(row[bit])) {
          row[bit] = 0;
          whole = false;
        }
      }
    }
    return new Snippet(start, phases, strength, sounding, whole, slack);
  }

  private static boolean isSounding(float[] differences, int from, float level) {
    int above = 0;
    for (int i = from; i < from + Long.SIZE; i++) {
      if (!Float.isFinite(differences[i])) {
        return false;
      }
      above += Math.abs(differences[i]) >= level ? 1 : 0;
    }
    return above >= Long.SIZE / 2;
  }
}
