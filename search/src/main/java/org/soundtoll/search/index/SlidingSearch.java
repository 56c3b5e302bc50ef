package org.soundtoll.search.index;

import java.util.Arrays;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.Snippet;

/**
 * Staged LSH for a snippet whose place in the track is unknown: hash, screen, compare.
 *
 * <p>It works through the rounds of a {@link SlidingQuery} until its effort is spent. Each stage
 * runs over a whole round before the next starts, so the cache misses of a stage overlap. Crowded
 * buckets wait until the others are done, and are then read from the smallest up. Reused from
 * snippet to snippet, by one thread.
 */
public final class SlidingSearch {
  /** Receives the windows that agree with the snippet where the two overlap. */
  @FunctionalInterface
  public interface Hits {
    /** Sample 0 of the snippet lies on this sample of the window, which may be negative. */
    void accept(int window, int sample);
  }

  private static final int SCREEN_BITS = 26;
  private static final int OVERLAP_BITS_PER_WORD = 19;
  private static final int MAX_PROBES = 2 * SlidingQuery.ALIGNMENTS;
  private static final int MAX_CANDIDATES = 1024;
  private static final int CROWDED_POSTINGS = 512;
  private static final int MIN_TRUSTED_BITS = 5;
  private static final long LANES = 0x0001_0001_0001_0001L;

  // Effort is counted in the time that reading one tag takes.
  private static final int PROBE_EFFORT = 48;
  private static final int SCREEN_EFFORT = 24;
  private static final int COMPARE_EFFORT = 64;
  private static final int HIT_EFFORT = 256;

  private final SlidingQuery query = new SlidingQuery();
  private final int[] probeSlots = new int[MAX_PROBES];
  private final int[] probeBuckets = new int[MAX_PROBES];
  private final long[] ranges = new long[MAX_PROBES];
  private final long[] crowded = new long[SlidingQuery.ROUNDS * SlidingQuery.ALIGNMENTS];
  private final Candidates batch = new Candidates(MAX_CANDIDATES + 4);
  private final int[] places = new int[MAX_CANDIDATES + 4];

  private long[][] phases = new long[0][];
  private int sounding;
  private int candidates;
  private int crowdedCount;
  private long effortLeft;

  /** Keeps the compiler from dropping the loads that only warm the cache. */
  int touched;

  /** Sets the snippet that the following searches look for. */
  public void load(Snippet snippet) {
    query.load(snippet);
    phases = snippet.phases();
    sounding = snippet.sounding();
  }

  /** The effort that an index of this size deserves: a larger one has fuller buckets. */
  public static long effortFor(WindowIndex index) {
    return Long.getLong("effort", 150_000);
  }

  /** Searches one index. The first round is always made, whatever the effort. */
  public void search(WindowIndex index, long effort, Hits hits) {
    query.rewind(index.table().keyBits());
    effortLeft = effort;
    crowdedCount = 0;
    int frames = query.nextRound();
    while (frames > 0) {
      probe(index, frames, hits);
      frames = effortLeft > 0 ? query.nextRound() : 0;
    }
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

  private void probe(WindowIndex index, int frames, Hits hits) {
    PostingTable table = index.table();
    int probes = 0;
    for (int slot = 0; slot < frames; slot++) {
      int bucket = Frames.bucket(query.heads[slot], query.tails[slot], table.keyBits());
      probeSlots[probes] = slot;
      probeBuckets[probes++] = bucket;
      probeSlots[probes] = ~slot;
      probeBuckets[probes] = bucket ^ query.weakest[slot];
      probes += Integer.signum(query.weakest[slot]);
    }
    effortLeft -= (long) PROBE_EFFORT * probes;
    for (int i = 0; i < probes; i++) {
      ranges[i] = table.range(probeBuckets[i]);
    }
    int sum = 0;
    for (int i = 0; i < probes; i++) {
      sum += table.tag(PostingTable.start(ranges[i])) + table.tag(PostingTable.end(ranges[i]));
    }
    touched = sum;
    for (int i = 0; i < probes; i++) {
      boolean exact = probeSlots[i] >= 0;
      int slot = exact ? probeSlots[i] : ~probeSlots[i];
      long size = (long) PostingTable.end(ranges[i]) - PostingTable.start(ranges[i]);
      if (size <= CROWDED_POSTINGS) {
        int trusted = query.trusted[slot];
        int mask = Integer.bitCount(trusted) < MIN_TRUSTED_BITS ? Frames.CHECK_MASK : trusted;
        int check = Frames.check(query.heads[slot], query.tails[slot]);
        scan(index, ranges[i], check, mask, query.places[slot], hits);
      } else if (exact) {
        crowded[crowdedCount++] = size << 32 | query.places[slot];
      }
    }
    screen(index, hits);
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
      if (batch.distance(i, head(place), tail(place)) <= SCREEN_BITS) {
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
        spare += OVERLAP_BITS_PER_WORD - Long.bitCount(stored ^ bits[word]);
      }
    }
    if (spare >= 0) {
      effortLeft -= HIT_EFFORT;
      hits.accept(window, firstBit * Hifp.SAMPLES_PER_BIT - phase);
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
