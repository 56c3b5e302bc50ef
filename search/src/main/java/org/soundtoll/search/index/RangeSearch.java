package org.soundtoll.search.index;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.Hifp;

/**
 * Resizable LSH: every window within a threshold that each query chooses, from the main index as it
 * stands. The table is ordered by key, so the keys that share their leading bits are one run of
 * postings. The ball of keys around a frame's own is covered by such runs, as the paper covers its
 * sphere by cubes, and a wider threshold takes more and longer ones. For one thread.
 */
public final class RangeSearch {
  private static final int BATCH = 256;
  private static final long LANES = 0x0001_0001_0001_0001L;

  private final WindowIndex index;
  private final int maxBits;
  private final @Nullable RangePlan plan;
  private final int[] flips;
  private final long[] ranges;
  private final Candidates candidates = new Candidates(BATCH + 4);
  private int candidateCount;

  /** Keeps the compiler from dropping the loads that only warm the cache. */
  int touched;

  /** Searches up to a bit error rate, by a scan where that is cheaper. */
  public RangeSearch(WindowIndex index, double bitErrorRate) {
    this(index, bitErrorRate, RangePlan.choose(index, Math.min(bitErrorRate, 0.5)));
  }

  /** Searches by a given plan, or by a scan without one. */
  public RangeSearch(WindowIndex index, double bitErrorRate, @Nullable RangePlan plan) {
    this.index = index;
    this.maxBits = (int) (bitErrorRate * Hifp.WINDOW_BITS);
    this.plan = plan;
    this.flips = plan == null ? new int[0] : plan.flips(index.table().keyBits());
    this.ranges = new long[flips.length];
  }

  /** The numbers of the windows within the threshold. None that is beyond it is ever among them. */
  public BitSet within(long[] query) {
    BitSet found = new BitSet();
    if (plan == null) {
      Windows windows = index.windows();
      for (int window = 0, count = windows.count(); window < count; window++) {
        if (windows.distanceWithin(window, query, maxBits) <= maxBits) {
          found.set(window);
        }
      }
    } else {
      for (int probed = 0; probed < plan.frames(); probed++) {
        probe(plan, query, plan.frame(probed, index.frames()) << index.frameShift(), found);
      }
    }
    return found;
  }

  private void probe(RangePlan how, long[] query, int frame, BitSet found) {
    PostingTable table = index.table();
    long head = Frames.head(query, frame);
    int tail = Frames.tail(query, frame);
    int free = (1 << how.freeBits()) - 1;
    int first = Frames.bucket(head, tail, table.keyBits()) & ~free;
    for (int i = 0; i < flips.length; i++) {
      ranges[i] = table.range(first ^ flips[i], first ^ flips[i] | free);
    }
    int sum = 0;
    for (long range : ranges) {
      sum += table.tag(PostingTable.start(range)) + table.tag(PostingTable.end(range));
    }
    touched = sum;
    int tag = frame << Frames.CHECK_BITS | Frames.check(head, tail);
    for (long range : ranges) {
      int end = PostingTable.end(range);
      for (int from = PostingTable.start(range); from < end; ) {
        from = collect(from, end, tag, how.checkErrors());
        if (candidateCount >= BATCH) {
          screen(how, query, head, tail, found);
        }
      }
    }
    screen(how, query, head, tail, found);
  }

  /**
   * Gathers the frame's postings, four tags at a time, and returns where a full batch stopped it.
   */
  private int collect(int from, int end, int tag, int checkErrors) {
    PostingTable table = index.table();
    long wanted = (tag >>> Frames.CHECK_BITS) * LANES;
    int posting = from;
    for (; posting < end && candidateCount < BATCH; posting += 4) {
      long frames = table.fourTags(posting) >>> Frames.CHECK_BITS & 0x7F * LANES;
      // Adding 0x7F to a lane carries into its bit 7 unless the lane was zero.
      long equal = ~((frames ^ wanted) + 0x7F * LANES) & 0x80 * LANES;
      for (; equal != 0; equal &= equal - 1) {
        int at = posting + (Long.numberOfTrailingZeros(equal) >>> 4);
        candidates.set(candidateCount, at);
        candidateCount +=
            (Integer.bitCount(table.tag(at) ^ tag) - checkErrors - 1 & at - end) >>> 31;
      }
    }
    return posting;
  }

  private void screen(RangePlan how, long[] query, long head, int tail, BitSet found) {
    candidates.fetch(index, candidateCount);
    for (int i = 0; i < candidateCount; i++) {
      int window = candidates.window(i);
      if (candidates.distance(i, head, tail) <= how.screenBits()
          && !found.get(window)
          && index.windows().distanceWithin(window, query, maxBits) <= maxBits) {
        found.set(window);
      }
    }
    candidateCount = 0;
  }
}
