package org.soundtoll.fingerprint;

/**
 * A third of a second of a query, fingerprinted from each of the 32 samples that a bit can start
 * on. HiFP2.0 needs sample alignment, and a copy rarely has it. The arrays are shared, not copied.
 *
 * <p>Bit {@code j} of phase {@code p} starts at sample {@code start + p + 32j} of the query.
 *
 * @param start its first sample, at 44.1 kHz
 * @param phases {@code [PHASES][WORDS]}
 * @param strength {@code [PHASES / SEARCH_PHASE_STEP][BITS]}: for phases 0, 4, 8 and so on, the
 *     size of the difference behind each bit on a 16-bit scale; strong bits survive encoding
 * @param sounding bit {@code w} (from the lowest) is set when word {@code w} was heard and is not
 *     silence
 * @param whole false when some of it was missing or damaged
 * @param slack the sum, in samples, of the doubt about the length of every gap before it; two
 *     snippets with equal slack lie an exact distance apart
 */
public record Snippet(
    long start, long[][] phases, float[][] strength, int sounding, boolean whole, long slack) {
  public static final int WORDS = 8;
  public static final int BITS = WORDS * Long.SIZE;
  public static final int SAMPLES = BITS * Hifp.SAMPLES_PER_BIT;
  public static final int PHASES = Hifp.SAMPLES_PER_BIT;

  /** Fewer words than this say nothing. */
  public static final int MIN_WORDS = 3;

  /** A search tries every fourth phase: fewer lose tracks. */
  public static final int SEARCH_PHASE_STEP = 4;

  /** A snippet of which nothing is missing. */
  public Snippet(long start, long[][] phases, float[][] strength, int sounding, long slack) {
    this(start, phases, strength, sounding, true, slack);
  }

  public boolean isSounding(int word) {
    return (sounding >>> word & 1) != 0;
  }

  public long end() {
    return start + SAMPLES;
  }
}
