package org.soundtoll.search.index;

import java.util.Arrays;
import org.soundtoll.fingerprint.Hifp;

/**
 * Staged LSH for a whole window that is aligned with the stored one: hash, screen, compare.
 *
 * <p>Frame {@code f} of the query can only be frame {@code f} of the answer, and a bucket is
 * ordered by frame, so a probe reads one spot of its bucket. The radius widens only while nothing
 * is found. Each stage runs over a batch of probes before the next starts, so their cache misses
 * overlap.
 */
public final class AlignedSearch implements WindowSearch {
  private static final int FRAMES = Hifp.FRAMES_PER_WINDOW;
  private static final int FIRST_BATCH = 4;
  private static final int QUERY_CHECK_ERRORS = 3;
  private static final int TWIN_CHECK_ERRORS = 1;
  private static final int SCREEN_BITS = 27;

  /** The tags read around the spot where a frame should be in an evenly filled bucket. */
  private static final int SPOT_TAGS = 24;

  /** A frame with more postings than this in a bucket waits until all else has failed. */
  private static final int CROWDED_POSTINGS = 32;

  private static final int MAX_CROWDED_SCREENS = 20_000;
  private static final int MAX_CANDIDATES = FRAMES * Math.max(SPOT_TAGS, CROWDED_POSTINGS);
  private static final long LANES = 0x0001_0001_0001_0001L;

  private final WindowIndex index;
  private final Windows windows;
  private final PostingTable table;
  private final int[] flips;

  /**
   * The arrays have a slot for each frame that is posted: slot {@code s} is frame {@code s <<
   * shift}.
   */
  private final int slots;

  private final int shift;
  private final long[] heads = new long[FRAMES];
  private final int[] tails = new int[FRAMES];
  private final int[] buckets = new int[FRAMES];
  private final int[] checks = new int[FRAMES];
  private final long[] ranges = new long[FRAMES];
  private final int[] spots = new int[FRAMES];
  private final int[] edges = new int[FRAMES];
  private final long[] crowded = new long[FRAMES];
  private final Candidates candidates = new Candidates(MAX_CANDIDATES + 1);
  private final long[] hit = new long[Windows.WORDS];
  private long[] query = hit;
  private int candidateCount;
  private int crowdedCount;
  private int maxCheckErrors;
  private int accepted;
  private int best;
  private int limit;
  private long probes;
  private long screens;

  public AlignedSearch(WindowIndex index) {
    this.index = index;
    this.windows = index.windows();
    this.table = index.table();
    this.shift = index.frameShift();
    this.slots = index.frames();
    this.flips = ProbeOrder.flips(table.keyBits(), slots);
  }

  @Override
  public int nearest(long[] window) {
    query = window;
    best = NONE;
    accepted = 0;
    limit = Windows.ACCEPT_BITS;
    crowdedCount = 0;
    maxCheckErrors = QUERY_CHECK_ERRORS;
    for (int from = 0, to = FIRST_BATCH; from < slots && best == NONE; from = to, to *= 3) {
      hash(query, from, Math.min(to, slots));
      probe(from, Math.min(to, slots), 0);
      screen();
    }
    for (int i = 1; i < flips.length && best == NONE; i++) {
      probe(0, slots, flips[i]);
      screen();
    }
    if (best == NONE) {
      searchCrowded();
    } else if (limit > 0 && hasCompany()) {
      searchThoroughly();
    }
    return best;
  }

  /** The buckets that all queries so far have probed. */
  public long probes() {
    return probes;
  }

  /** The frames that all queries so far have screened. */
  public long screens() {
    return screens;
  }

  /**
   * The first hit need not be the nearest. A nearer window that the query has not hit yet is most
   * likely a twin of this one, so a few probes with the hit's own, clean frames tell whether there
   * may be any.
   */
  private boolean hasCompany() {
    int frames = Math.min(slots, 6 + limit / 16);
    windows.read(best, hit);
    hash(hit, slots - frames, slots);
    maxCheckErrors = TWIN_CHECK_ERRORS;
    crowdedCount = 0;
    probe(slots - frames, slots, 0);
    if (candidateCount == frames) {
      // One posting for each frame: the hit's own.
      candidateCount = 0;
    }
    screen();
    return accepted > 1 || 2 * crowdedCount > frames;
  }

  /** Among windows that are alike, every frame of the query gets its say. */
  private void searchThoroughly() {
    maxCheckErrors = QUERY_CHECK_ERRORS;
    crowdedCount = 0;
    hash(query, 0, slots);
    probe(0, slots, 0);
    screen();
    searchCrowded();
  }

  private void hash(long[] window, int from, int to) {
    for (int slot = from; slot < to; slot++) {
      int frame = slot << shift;
      long head = Frames.head(window, frame);
      int tail = Frames.tail(window, frame);
      heads[slot] = head;
      tails[slot] = tail;
      buckets[slot] = Frames.bucket(head, tail, table.keyBits());
      checks[slot] = frame << Frames.CHECK_BITS | Frames.check(head, tail);
    }
  }

  private void probe(int from, int to, int flip) {
    probes += to - from;
    for (int slot = from; slot < to; slot++) {
      ranges[slot] = table.range(buckets[slot] ^ flip);
    }
    for (int slot = from; slot < to; slot++) {
      int start = PostingTable.start(ranges[slot]);
      long size = (long) PostingTable.end(ranges[slot]) - start;
      // 260 / 32768 is about 1 / 126.
      int middle = (int) (size * ((260 * slot + 130) << shift) >>> 15);
      spots[slot] = start + Math.max(0, middle - SPOT_TAGS / 2);
    }
    for (int slot = from; slot < to; slot++) {
      edges[slot] = table.tag(spots[slot]) | table.tag(spots[slot] + SPOT_TAGS - 1) << 16;
    }
    for (int slot = from; slot < to; slot++) {
      if (spotHoldsAll(slot)) {
        collectSpot(slot);
      } else {
        collectRun(slot, flip == 0);
      }
    }
  }

  private boolean spotHoldsAll(int slot) {
    int frame = slot << shift;
    int firstFrame = (edges[slot] & 0xFFFF) >>> Frames.CHECK_BITS;
    int lastFrame = edges[slot] >>> (16 + Frames.CHECK_BITS);
    int before = spots[slot] - PostingTable.start(ranges[slot]);
    int after = PostingTable.end(ranges[slot]) - spots[slot] - SPOT_TAGS;
    // The sign is set when each edge is past the frame or past the bucket; one branch, not four.
    return ((firstFrame - frame | before - 1) & (frame - lastFrame | after - 1)) < 0;
  }

  /** Finds the frame's postings four tags at a time: bit 16 * lane + i stands for tag 4i + lane. */
  private void collectSpot(int slot) {
    int spot = spots[slot];
    long wanted = (slot << shift) * LANES;
    long different = 0;
    for (int i = 0; i < SPOT_TAGS / 4; i++) {
      long frames = table.fourTags(spot + 4 * i) >>> Frames.CHECK_BITS & 0x7F * LANES;
      // Adding 0x7F to a lane carries into its bit 7 unless the lane was zero.
      different |= ((frames ^ wanted) + 0x7F * LANES & 0x80 * LANES) >>> (7 - i);
    }
    int end = PostingTable.end(ranges[slot]);
    for (long equal = ~different & 0x3F * LANES; equal != 0; equal &= equal - 1) {
      int bit = Long.numberOfTrailingZeros(equal);
      collect(spot + 4 * (bit & 15) + (bit >>> 4), end, slot);
    }
  }

  private void collectRun(int slot, boolean exact) {
    int frame = slot << shift;
    int end = PostingTable.end(ranges[slot]);
    int first = table.firstOfFrame(PostingTable.start(ranges[slot]), end, frame);
    if (end - first > CROWDED_POSTINGS && table.frame(first + CROWDED_POSTINGS) == frame) {
      if (exact) {
        long size = (long) table.firstOfFrame(first, end, frame + 1) - first;
        crowded[crowdedCount++] = size << 32 | first;
      }
      return;
    }
    for (int posting = first; posting < end && table.frame(posting) == frame; posting++) {
      collect(posting, end, slot);
    }
  }

  /** Keeps a posting that is inside its bucket and whose check bits are close, with no branch. */
  private void collect(int posting, int end, int slot) {
    int errors = Integer.bitCount(table.tag(posting) ^ checks[slot]);
    candidates.set(candidateCount, posting);
    candidateCount += (errors - maxCheckErrors - 1 & posting - end) >>> 31;
  }

  /** The least crowded first, since they say the most. */
  private void searchCrowded() {
    Arrays.sort(crowded, 0, crowdedCount);
    long stop = screens + MAX_CROWDED_SCREENS;
    for (int i = 0; i < crowdedCount && screens < stop; i++) {
      int first = (int) crowded[i];
      int end = first + (int) (crowded[i] >>> 32);
      int slot = table.frame(first) >>> shift;
      for (int posting = first; posting < end && screens < stop; posting++) {
        collect(posting, end, slot);
        if (candidateCount == MAX_CANDIDATES) {
          screen();
        }
      }
      screen();
    }
  }

  private void screen() {
    int count = candidateCount;
    candidateCount = 0;
    screens += count;
    candidates.fetch(index, count);
    for (int i = 0; i < count; i++) {
      int slot = candidates.frame(i) >>> shift;
      int window = candidates.window(i);
      if (candidates.distance(i, heads[slot], tails[slot]) <= SCREEN_BITS && window != best) {
        compare(window);
      }
    }
  }

  /** Of equally near windows, the first wins, as in a linear scan. */
  private void compare(int window) {
    int distance = windows.distanceWithin(window, query, Windows.ACCEPT_BITS);
    accepted += distance <= Windows.ACCEPT_BITS ? 1 : 0;
    if (distance < limit || (distance == limit && (best == NONE || window < best))) {
      best = window;
      limit = distance;
    }
  }
}
