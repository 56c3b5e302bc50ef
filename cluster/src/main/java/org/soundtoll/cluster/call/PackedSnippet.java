package org.soundtoll.cluster.call;

import java.nio.ByteBuffer;
import org.soundtoll.fingerprint.Snippet;

/**
 * A snippet as it crosses the network or waits for it. Each bit's strength is cut to one of four
 * ranks within the snippet, since the exact strengths would give the waveform back. The bits of all
 * phases together still give its sign, so they need the care that docs/cluster.md describes.
 *
 * <pre>
 * start int64, slack int64, sounding int8, whole int8
 * phases  int64 x 32 x 8
 * ranks   2 bits x 8 x 512
 * </pre>
 */
public final class PackedSnippet {
  private static final int ROWS = Snippet.PHASES / Snippet.SEARCH_PHASE_STEP;
  public static final int BYTES = 18 + Snippet.PHASES * Snippet.BITS / 8 + ROWS * Snippet.BITS / 4;

  /** In eighths of the mean strength, which is how the search weighs them. */
  private static final float[] UPPER_BOUNDS = {1, 3, 7};

  private static final float[] STRENGTHS = {0.5f, 2.2f, 5};
  private static final int RANKS_PER_WORD = 32;

  private PackedSnippet() {}

  public static byte[] pack(Snippet snippet) {
    ByteBuffer out = ByteBuffer.allocate(BYTES).putLong(snippet.start()).putLong(snippet.slack());
    out.put((byte) snippet.sounding()).put((byte) (snippet.whole() ? 1 : 0));
    for (long[] phase : snippet.phases()) {
      for (long word : phase) {
        out.putLong(word);
      }
    }
    float eighths = 8 / mean(snippet.strength()[0], snippet.sounding());
    for (float[] row : snippet.strength()) {
      for (int from = 0; from < Snippet.BITS; from += RANKS_PER_WORD) {
        long ranks = 0;
        for (int bit = from; bit < from + RANKS_PER_WORD; bit++) {
          ranks <<= 2;
          for (float bound : UPPER_BOUNDS) {
            ranks += row[bit] * eighths >= bound ? 1 : 0;
          }
        }
        out.putLong(ranks);
      }
    }
    return out.array();
  }

  public static long start(byte[] packed) {
    return ByteBuffer.wrap(packed).getLong();
  }

  public static Snippet unpack(byte[] packed) {
    ByteBuffer in = ByteBuffer.wrap(packed);
    long start = in.getLong();
    long slack = in.getLong();
    int sounding = in.get() & 0xFF;
    boolean whole = in.get() != 0;
    long[][] phases = new long[Snippet.PHASES][Snippet.WORDS];
    for (long[] phase : phases) {
      for (int word = 0; word < phase.length; word++) {
        phase[word] = in.getLong();
      }
    }
    int[][] ranks = new int[ROWS][Snippet.BITS];
    for (int[] row : ranks) {
      for (int from = 0; from < Snippet.BITS; from += RANKS_PER_WORD) {
        long word = in.getLong();
        for (int bit = from; bit < from + RANKS_PER_WORD; bit++, word <<= 2) {
          row[bit] = (int) (word >>> 62);
        }
      }
    }
    return new Snippet(start, phases, strengths(ranks, sounding), sounding, whole, slack);
  }

  /** The top rank gets the strength that makes the mean 8 again, so the others keep their level. */
  private static float[][] strengths(int[][] ranks, int sounding) {
    float missing = 0;
    int strong = 0;
    for (int bit = 0; bit < Snippet.BITS; bit++) {
      if ((sounding >>> (bit >>> 6) & 1) != 0) {
        boolean top = ranks[0][bit] == STRENGTHS.length;
        missing += 8 - (top ? 0 : STRENGTHS[ranks[0][bit]]);
        strong += top ? 1 : 0;
      }
    }
    float[] byRank = {STRENGTHS[0], STRENGTHS[1], STRENGTHS[2], missing / Math.max(1, strong)};
    float[][] strengths = new float[ROWS][Snippet.BITS];
    for (int row = 0; row < ROWS; row++) {
      for (int bit = 0; bit < Snippet.BITS; bit++) {
        strengths[row][bit] = byRank[ranks[row][bit]];
      }
    }
    return strengths;
  }

  private static float mean(float[] strengths, int sounding) {
    float sum = Float.MIN_NORMAL;
    for (int bit = 0; bit < strengths.length; bit++) {
      sum += (sounding >>> (bit >>> 6) & 1) * strengths[bit];
    }
    return sum / Math.max(1, Integer.bitCount(sounding) * Long.SIZE);
  }
}
