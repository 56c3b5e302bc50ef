package org.soundtoll.search.index;

import java.util.Arrays;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.Snippet;

/**
 * Staged LSH for a snippet whose place in the track is unknown: hash, screen, compare.
 *
 * <p>It works through the rounds of a {@link SlidingQuery} until its effort is spent. Each stage
 * runs over a whole round before the next starts, so the cache misses of a stage overlap. Crowded
 * buckets wait until the others are done, and are then read from the smallest up with a share of
 * the effort that is kept for them. Reused from snippet to snippet, by one thread.
 */
public final class SlidingSearch {
  /** Receives the windows that agree with the snippet where the two overlap. */
  @FunctionalInterface
  public interface Hits {
    /**
     * Sample 0 of the snippet lies on this sample of the window, which may be negative.
     *
     * @return whether it is the first hit in its track, which has to be fetched
     */
    boolean accept(int window, int sample);
  }

  public static final double USUAL_BIT_ERROR_RATE = 0.25;

  /**
   * A search beyond the usual rate is rare, so it may ask less of the check bits and take longer.
   */
  private static final int WIDENED_CHECK_MASK = 0xE0;

  private static final int WIDENED_EFFORT = 16;

  /** Rounds that probe only each frame's own bucket. By then an adjacent one is as good a bet. */
  private static final int EXACT_ROUNDS = 6;

  /** About twice the mean. The most confident frames are often bass notes, which say little. */
  private static final int CROWDED_POSTINGS = 128;

  /** A table with short keys is small: its full buckets are mostly one track's loop, and cheap. */
  private static final int SMALL_KEY_BITS = 16;

  private static final int SMALL_CROWDED_POSTINGS = 512;
  private static final int PERCENT_FOR_CROWDED = 15;
  private static final int MAX_PROBES = 2 * SlidingQuery.ALIGNMENTS;
  private static final int MAX_CANDIDATES = 1024;
  private static final int TAGS_PER_LINE = 32;
  private static final long LANES = 0x0001_0001_0001_0001L;

  // Effort is counted in the time that reading one tag takes.
  private static final int PROBE_EFFORT = 48;
  private static final int SCREEN_EFFORT = 24;
  private static final int COMPARE_EFFORT = 64;
  private static final int HIT_EFFORT = 256;
  private static final int FETCH_EFFORT = 2000;

  /** A few rounds, whatever the catalogue's size and skew. */
  private static final int EFFORT = 150_000;

  private final SlidingQuery query = new SlidingQuery();
  private final int[] probeSlots = new int[MAX_PROBES];
  private final int[] probeBuckets = new int[MAX_PROBES];
  private final long[] ranges = new long[MAX_PROBES];
  private final long[] crowded = new long[SlidingQuery.ROUNDS * SlidingQuery.ALIGNMENTS];
  private final Candidates batch = new Candidates(MAX_CANDIDATES + 4);
  private final int[] places = new int[MAX_CANDIDATES + 4];

  private long[][] phases = new long[0][];
  private int sounding;
  private boolean widened;
  private int screenBits;
  private int overlapBitsPerWord;
  private int candidates;
  private int crowdedCount;
  private long effortLeft;

  /** Keeps the compiler from dropping the loads that only warm the cache. */
  int touched;

  /** Sets the snippet that the following searches look for, and how many bits may be wrong. */
  public void load(Snippet snippet, double maxBitErrorRate) {
    // A probe may hit from a phase beside the right one, so both stages allow a little more.
    widened = maxBitErrorRate > USUAL_BIT_ERROR_RATE;
    screenBits = (int) (Hifp.FRAME_BITS * maxBitErrorRate) + 2;
    overlapBitsPerWord = (int) (Long.SIZE * maxBitErrorRate) + 3;
    query.load(snippet);
    phases = snippet.phases();
    sounding = snippet.sounding();
  }

  /**
   * Searches one index. The first round is always made, whatever it costs.
   *
   * @param briefly when only a very close copy is of interest
   */
  public void search(WindowIndex index, boolean briefly, Hits hits) {
    query.rewind(index.table().keyBits());
    // A table that posts fewer frames needs as many times the rounds, which are cheaper there.
    effortLeft =
        (long) EFFORT
            * (1 + index.frameShift())
            * (widened ? WIDENED_EFFORT : 1)
            / (briefly ? 4 : 1);
    long keptForCrowded = effortLeft * PERCENT_FOR_CROWDED / 100;
    effortLeft -= keptForCrowded;
    crowdedCount = 0;
    for (int round = 0; round < EXACT_ROUNDS && (round == 0 || effortLeft > 0); round++) {
      probe(index, query.nextRound(), true, false, hits);
    }
    query.rewind(index.table().keyBits());
    for (int round = 0; round < SlidingQuery.ROUNDS && effortLeft > 0; round++) {
      probe(index, query.nextRound(), round >= EXACT_ROUNDS, true, hits);
    }
    effortLeft = Math.max(0, effortLeft) + keptForCrowded;
    Arrays.sort(crowded, 0, crowdedCount);
    for (int i = 0; i < crowdedCount && effortLeft > 0; i++) {
      int place = (int) crowded[i];
      long head = head(place);
      int tail = tail(place);
      long range = index.table().range(Frames.bucket(head, tail, index.table().keyBits()));
      scan(index, range, Frames.check(head, tail), Frames.CHECK_MASK, place, hits);
      screen(index, hits);
    }
  }

  private void probe(WindowIndex index, int frames, boolean own, boolean adjacent, Hits hits) {
    PostingTable table = index.table();
    int probes = 0;
    for (int slot = 0; slot < frames; slot++) {
      int bucket = Frames.bucket(query.heads[slot], query.tails[slot], table.keyBits());
      if (own) {
        probeSlots[probes] = slot;
        probeBuckets[probes++] = bucket;
      }
      int flip = adjacent ? query.weakestKeyBit(slot) : 0;
      probeSlots[probes] = ~slot;
      probeBuckets[probes] = bucket ^ flip;
      probes += Integer.signum(flip);
    }
    effortLeft -= (long) PROBE_EFFORT * probes;
    for (int i = 0; i < probes; i++) {
      ranges[i] = table.range(probeBuckets[i]);
    }
    probes =
        setCrowdedAside(
            probes, table.keyBits() <= SMALL_KEY_BITS ? SMALL_CROWDED_POSTINGS : CROWDED_POSTINGS);
    int sum = 0;
    for (int i = 0; i < probes; i++) {
      int last = PostingTable.end(ranges[i]) + 2;
      // The same loads for every bucket, since a branch on its size would end their overlap.
      for (int line = 0; line <= 4; line++) {
        sum += table.tag(Math.min(last, PostingTable.start(ranges[i]) + line * TAGS_PER_LINE));
      }
    }
    touched = sum;
    for (int i = 0; i < probes; i++) {
      int slot = Math.max(probeSlots[i], ~probeSlots[i]);
      int mask = query.trusted[slot] & (widened ? WIDENED_CHECK_MASK : Frames.CHECK_MASK);
      int check = Frames.check(query.heads[slot], query.tails[slot]);
      scan(index, ranges[i], check, mask, query.places[slot], hits);
    }
    screen(index, hits);
  }

  /** Returns how many probes are left. A crowded bucket that is only adjacent is dropped. */
  private int setCrowdedAside(int probes, int maxPostings) {
    int kept = 0;
    for (int i = 0; i < probes; i++) {
      long size = (long) PostingTable.end(ranges[i]) - PostingTable.start(ranges[i]);
      if (size <= maxPostings) {
        ranges[kept] = ranges[i];
        probeSlots[kept++] = probeSlots[i];
      } else if (probeSlots[i] >= 0) {
        crowded[crowdedCount++] = size << 32 | query.places[probeSlots[i]];
      }
    }
    return kept;
  }

  /** Collects the postings of a bucket whose check bits agree under the mask, four at a time. */
  private void scan(WindowIndex index, long range, int check, int mask, int place, Hits hits) {
    PostingTable table = index.table();
    int end = PostingTable.end(range);
    long wanted = check * LANES;
    long masks = mask * LANES;
    effortLeft -= end - PostingTable.start(range);
    for (int posting = PostingTable.start(range); posting < end; posting += 4) {
      // Adding 0x7FFF to a lane sets its top bit unless the lane was zero.
      long equal = ~(((table.fourTags(posting) ^ wanted) & masks) + 0x7FFF * LANES) & LANES << 15;
      for (; equal != 0; equal &= equal - 1) {
        int found = posting + (Long.numberOfTrailingZeros(equal) >>> 4);
        batch.set(candidates, found);
        places[candidates] = place;
        candidates += (found - end) >>> 31;
      }
      if (candidates >= MAX_CANDIDATES) {
        screen(index, hits);
        if (effortLeft <= 0 && end - posting > CROWDED_POSTINGS) {
          return;
        }
      }
    }
  }

  private void screen(WindowIndex index, Hits hits) {
    int count = candidates;
    candidates = 0;
    effortLeft -= (long) SCREEN_EFFORT * count;
    batch.fetch(index, count);
    for (int i = 0; i < count; i++) {
      int place = places[i];
      if (batch.distance(i, head(place), tail(place)) <= screenBits) {
        int firstBit = batch.frame(i) * Hifp.FRAME_STEP_BITS - place % Snippet.BITS;
        compare(index.windows(), batch.window(i), firstBit, place, hits);
      }
    }
  }

  /** Compares the sounding words that fall inside the window, when bit 0 lies on this bit. */
  private void compare(Windows windows, int window, int firstBit, int place, Hits hits) {
    effortLeft -= COMPARE_EFFORT;
    int phase = place / Snippet.BITS * Snippet.SEARCH_PHASE_STEP;
    long[] bits = phases[phase];
    int shift = firstBit & 63;
    int spare = 0;
    for (int word = 0; word < Snippet.WORDS; word++) {
      int at = (firstBit >> 6) + word;
      if (at >= 0 && at < Windows.WORDS - 1 && (sounding >>> word & 1) != 0) {
        long stored =
            windows.word(window, at) << shift | windows.word(window, at + 1) >>> 1 >>> ~shift;
        spare += overlapBitsPerWord - Long.bitCount(stored ^ bits[word]);
      }
    }
    if (spare >= 0) {
      boolean fetched = hits.accept(window, firstBit * Hifp.SAMPLES_PER_BIT - phase);
      effortLeft -= fetched ? FETCH_EFFORT : HIT_EFFORT;
    }
  }

  private long head(int place) {
    return bitsAt(place, 0);
  }

  private int tail(int place) {
    return (int) bitsAt(place, 32);
  }

  private long bitsAt(int place, int skip) {
    long[] bits = phases[place / Snippet.BITS * Snippet.SEARCH_PHASE_STEP];
    return Hifp.bitsAt(bits, place % Snippet.BITS + skip);
  }
}
