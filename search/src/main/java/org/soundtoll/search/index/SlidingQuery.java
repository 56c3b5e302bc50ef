package org.soundtoll.search.index;

import java.util.Arrays;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.Snippet;

/**
 * Turns a snippet into rounds of probes. A snippet can lie on the indexed frames in 256 ways: 8
 * phases by 32 bit alignments. Each round offers, for every one of them, the most confident frame
 * that no earlier round offered. Reused from snippet to snippet, by one thread.
 */
final class SlidingQuery {
  static final int PHASES = Snippet.PHASES / Snippet.SEARCH_PHASE_STEP;
  static final int ALIGNMENTS = PHASES * Hifp.FRAME_STEP_BITS;
  static final int ROUNDS = (Snippet.BITS - Hifp.FRAME_BITS) / Hifp.FRAME_STEP_BITS;

  private static final int STEP = Hifp.FRAME_STEP_BITS;
  private static final int PLACES = ROUNDS * STEP;
  private static final int NO_FRAME = Integer.MAX_VALUE;

  /**
   * About -16 ln P(the bit is right), by its strength in eighths of the snippet's mean, under noise
   * that flips a seventh of all bits.
   */
  private static final int[] DOUBT = {10, 8, 6, 4, 3, 2, 2, 1, 1, 1, 0, 0, 0, 0, 0, 0};

  private static final int WEAK_EIGHTHS = 3;

  /** The frame that each alignment offers in this round. */
  final long[] heads = new long[ALIGNMENTS];

  final int[] tails = new int[ALIGNMENTS];

  /** Its phase times {@link Snippet#BITS}, plus its first bit. */
  final int[] places = new int[ALIGNMENTS];

  /** Those of its check bits that are strong enough to trust. */
  final int[] trusted = new int[ALIGNMENTS];

  private final long[][] bits = new long[PHASES][];
  private final float[][] strengths = new float[PHASES][];
  private final long[][] weak = new long[PHASES][Snippet.WORDS];
  private final int[][] doubtSums = new int[PHASES][Snippet.BITS + 3];
  private final int[][] ranks = new int[PHASES][PLACES];
  private final int[] offered = new int[ALIGNMENTS];
  private int sounding;
  private int keyBits;

  void load(Snippet snippet) {
    sounding = snippet.sounding();
    keyBits = 0;
    float eighths = 8 / meanStrength(snippet);
    for (int phase = 0; phase < PHASES; phase++) {
      bits[phase] = snippet.phases()[phase * Snippet.SEARCH_PHASE_STEP];
      strengths[phase] = snippet.strength()[phase];
      weigh(strengths[phase], eighths, weak[phase], doubtSums[phase]);
    }
  }

  private static float meanStrength(Snippet snippet) {
    float sum = Float.MIN_NORMAL;
    int count = 1;
    for (int bit = 0; bit < Snippet.BITS; bit += 3) {
      if (snippet.isSounding(bit >>> 6)) {
        sum += snippet.strength()[0][bit];
        count++;
      }
    }
    return sum / count;
  }

  /** Sums run over every third bit, as keys do, so a key's doubt is a few differences of them. */
  private static void weigh(float[] strength, float eighths, long[] weak, int[] doubtSums) {
    for (int word = 0; word < Snippet.WORDS; word++) {
      long flags = 0;
      for (int bit = word * Long.SIZE; bit < (word + 1) * Long.SIZE; bit++) {
        int level = Math.min((int) (strength[bit] * eighths), 15) & 15;
        doubtSums[bit + 3] = doubtSums[bit] + DOUBT[level];
        flags = flags << 1 | (level - WEAK_EIGHTHS) >>> 31;
      }
      weak[word] = flags;
    }
  }

  /** Starts again from the first round, for a table with this key length. */
  void rewind(int tableKeyBits) {
    Arrays.fill(offered, -1);
    if (keyBits == tableKeyBits) {
      return;
    }
    keyBits = tableKeyBits;
    int first = 3 * ((keyBits + 2) / 3);
    int second = 33 + 3 * ((keyBits + 1) / 3);
    int third = 66 + 3 * (keyBits / 3);
    for (int phase = 0; phase < PHASES; phase++) {
      int[] sums = doubtSums[phase];
      int[] rank = ranks[phase];
      for (int at = 0; at < PLACES; at++) {
        int doubt =
            sums[at + first] - sums[at] + sums[at + second] - sums[at + 33] + sums[at + third];
        rank[at] = (doubt - sums[at + 66]) << 9 | at;
      }
      if (sounding != (1 << Snippet.WORDS) - 1) {
        dropSilentFrames(rank);
      }
    }
  }

  private void dropSilentFrames(int[] rank) {
    for (int at = 0; at < PLACES; at++) {
      int words = (2 << ((at + Hifp.FRAME_BITS - 1) >>> 6)) - (1 << (at >>> 6));
      if ((sounding & words) != words) {
        rank[at] = NO_FRAME;
      }
    }
  }

  /** Fills the arrays with the next round's frames, and returns how many there are. */
  int nextRound() {
    int count = 0;
    for (int alignment = 0; alignment < ALIGNMENTS; alignment++) {
      int phase = alignment / STEP;
      int rank = nextRank(ranks[phase], alignment % STEP, offered[alignment]);
      offered[alignment] = rank;
      if (rank != NO_FRAME) {
        offer(count++, phase, rank & 511);
      }
    }
    return count;
  }

  private static int nextRank(int[] rank, int firstPlace, int after) {
    int best = NO_FRAME;
    for (int at = firstPlace; at < PLACES; at += STEP) {
      // A rank that was offered already turns into NO_FRAME, with no branch.
      best = Math.min(best, rank[at] | (rank[at] - after - 1) >> 31 >>> 1);
    }
    return after == NO_FRAME ? NO_FRAME : best;
  }

  private void offer(int slot, int phase, int at) {
    heads[slot] = Hifp.bitsAt(bits[phase], at);
    tails[slot] = (int) Hifp.bitsAt(bits[phase], at + 32);
    places[slot] = phase * Snippet.BITS + at;
    long weakHead = Hifp.bitsAt(weak[phase], at);
    int weakTail = (int) Hifp.bitsAt(weak[phase], at + 32);
    trusted[slot] = ~Frames.check(weakHead, weakTail) & Frames.CHECK_MASK;
  }

  /** The weakest bit in the number of an offered frame's bucket, or 0 when none is weak. */
  int weakestKeyBit(int slot) {
    int phase = places[slot] / Snippet.BITS;
    int at = places[slot] % Snippet.BITS;
    long weakHead = Hifp.bitsAt(weak[phase], at);
    int weakTail = (int) Hifp.bitsAt(weak[phase], at + 32);
    int least = Integer.MAX_VALUE;
    for (int left = Frames.bucket(weakHead, weakTail, keyBits); left != 0; left &= left - 1) {
      int bit = Integer.numberOfTrailingZeros(left);
      float strength = strengths[phase][at + Frames.placeOfKeyBit(keyBits - 1 - bit)];
      least = Math.min(least, Float.floatToRawIntBits(strength) & ~31 | bit);
    }
    return least == Integer.MAX_VALUE ? 0 : 1 << least;
  }
}
