package org.soundtoll.search.similar;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.soundtoll.fingerprint.Hifp;

/** Two tracks laid on each other at one offset, and the passages in which they then agree. */
final class Overlay {
  /** A word with more wrong bits than this, of 64, counts against a passage. */
  private static final int EVEN_ERRORS = 23;

  /** A passage ends once it has lost this much, which 2 s of other music does. */
  private static final int MAX_LOSS = 400;

  private static final double MAX_BIT_ERROR_RATE = 0.30;

  /** Two seconds: a longer pause inside a passage counts only this much towards its length. */
  private static final int MAX_PAUSE_WORDS = 43;

  private static final byte SILENT = -1;

  /**
   * Words of the first track.
   *
   * @param words those that count towards its length
   * @param compared those that sound in both tracks
   */
  record Run(int from, int to, long offset, int words, int compared, long errors) {
    long score() {
      return (long) EVEN_ERRORS * compared - errors;
    }
  }

  private final long offset;
  private final int firstWord;

  /** For each word of the overlap. */
  private final byte[] errors;

  private Overlay(Streams one, int oneStream, Streams other, int otherStream, long bits) {
    this.offset =
        bits * Hifp.SAMPLES_PER_BIT + Streams.shift(otherStream) - Streams.shift(oneStream);
    this.firstWord = Math.clamp(-bits / Long.SIZE, 0, one.words());
    int end = Math.clamp(other.words() - bits / Long.SIZE, firstWord, one.words());
    this.errors = new byte[end - firstWord];
    for (int word = firstWord; word < end; word++) {
      long bit = (long) word * Long.SIZE + bits;
      errors[word - firstWord] =
          one.isSounding(word) && other.soundsAt(bit)
              ? (byte) Long.bitCount(one.word(oneStream, word) ^ other.bitsAt(otherStream, bit))
              : SILENT;
    }
  }

  /** The tracks' own streams, at an offset in whole words. */
  static Overlay aligned(Streams one, Streams other, int words) {
    return new Overlay(one, 0, other, 0, (long) words * Long.SIZE);
  }

  /** The best of all the pairs of streams that come near an offset. */
  static Overlay near(Streams one, Streams other, long offset) {
    Overlay best = new Overlay(one, 0, other, 0, nearestBits(offset));
    long bestMerit = best.merit();
    BitSet tried = new BitSet();
    tried.set(0);
    for (int oneStream = 0; oneStream < one.count(); oneStream++) {
      for (int otherStream = 0; otherStream < other.count(); otherStream++) {
        int shift = Streams.shift(otherStream) - Streams.shift(oneStream);
        long bits = nearestBits(offset - shift);
        int phase = Math.floorMod(shift, Hifp.SAMPLES_PER_BIT);
        if (Math.abs(bits * Hifp.SAMPLES_PER_BIT + shift - offset) <= Offsets.NEAR_SAMPLES
            && !tried.get(phase)) {
          tried.set(phase);
          Overlay next = new Overlay(one, oneStream, other, otherStream, bits);
          long merit = next.merit();
          if (merit > bestMerit) {
            best = next;
            bestMerit = merit;
          }
        }
      }
    }
    return best;
  }

  private static long nearestBits(long samples) {
    return Math.floorDiv(samples + Hifp.SAMPLES_PER_BIT / 2, Hifp.SAMPLES_PER_BIT);
  }

  /** How much agrees, and how well. */
  long merit() {
    long merit = 0;
    for (byte wrong : errors) {
      merit += wrong == SILENT ? 0 : Math.max(0, EVEN_ERRORS - wrong);
    }
    return merit;
  }

  /** The whole overlap, whether it agrees or not. */
  Run whole() {
    return run(0, errors.length);
  }

  /** The stretches that agree, and that use no word which is taken in either track. */
  List<Run> runs(BitSet takenInOne, BitSet takenInOther) {
    List<Run> runs = new ArrayList<>();
    int from = 0;
    int to = 0;
    long score = 0;
    long peak = 0;
    for (int at = 0; at <= errors.length; at++) {
      boolean blocked =
          at == errors.length
              || takenInOne.get(firstWord + at)
              || takenInOther.get(wordInOther(firstWord + at, offset));
      score += blocked || errors[at] == SILENT ? 0 : EVEN_ERRORS - errors[at];
      if (score > peak) {
        peak = score;
        to = at + 1;
      } else if (blocked || score <= 0 || score < peak - MAX_LOSS) {
        if (peak > 0) {
          runs.add(run(from, to));
        }
        from = at + 1;
        score = 0;
        peak = 0;
      }
    }
    runs.removeIf(run -> run.errors > MAX_BIT_ERROR_RATE * Long.SIZE * run.compared);
    return runs;
  }

  static int wordInOther(int word, long offset) {
    return (int) Math.max(0, word + Math.round((double) offset / Hifp.SAMPLES_PER_WORD));
  }

  private Run run(int from, int to) {
    int words = 0;
    int compared = 0;
    int pause = 0;
    long wrong = 0;
    for (int at = from; at < to; at++) {
      pause = errors[at] == SILENT ? pause + 1 : 0;
      words += pause <= MAX_PAUSE_WORDS ? 1 : 0;
      compared += pause == 0 ? 1 : 0;
      wrong += pause == 0 ? errors[at] : 0;
    }
    return new Run(firstWord + from, firstWord + to, offset, words, compared, wrong);
  }
}
