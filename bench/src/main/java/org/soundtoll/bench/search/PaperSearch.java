package org.soundtoll.bench.search;

import java.lang.foreign.Arena;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.search.index.Candidates;
import org.soundtoll.search.index.Frames;
import org.soundtoll.search.index.PostingTable;
import org.soundtoll.search.index.PostingTableBuilder;
import org.soundtoll.search.index.WindowIndex;
import org.soundtoll.search.index.WindowSearch;
import org.soundtoll.search.index.Windows;

/**
 * Staged LSH as the paper's figure 2.10 has it: frame by frame, screen every posting of the bucket,
 * compare those that pass, and stop at the first bucket with a match. It has the product's storage,
 * hash, bit counting and batched loads.
 */
final class PaperSearch implements WindowSearch {
  private static final int YANG_KEY_BITS = 13;
  private static final int ADJACENT_KEY_BITS = 20;

  private static final int SCREEN_BITS = 24;
  private static final int BATCH = 256;

  private final WindowIndex index;
  private final PostingTable table;
  private final int neighbours;
  private final Candidates candidates = new Candidates(BATCH);
  private int best;
  private int limit;
  private long screens;
  private long compares;

  private PaperSearch(WindowIndex index, boolean adjacent) {
    this.index = index;
    this.table = index.table();
    this.neighbours = adjacent ? table.keyBits() : 0;
  }

  /** Yang's method, or the paper's, which also probes the buckets whose key differs in one bit. */
  static PaperSearch build(Windows windows, boolean adjacent, Arena arena) {
    PostingTable table =
        PostingTableBuilder.build(windows, adjacent ? ADJACENT_KEY_BITS : YANG_KEY_BITS, arena);
    return new PaperSearch(new WindowIndex(windows, table, 0), adjacent);
  }

  long indexBytes() {
    return table.byteSize();
  }

  /** What the queries so far would take at these times for a 32-bit word of each kind. */
  double modelledNanos(double postingNanos, double fingerprintNanos) {
    long words = (screens * Hifp.FRAME_BITS + compares * Hifp.WINDOW_BITS) / Integer.SIZE;
    return screens * postingNanos + words * fingerprintNanos;
  }

  @Override
  public int nearest(long[] query) {
    best = NONE;
    limit = Windows.ACCEPT_BITS;
    for (int frame = 0; frame < Hifp.FRAMES_PER_WINDOW && best == NONE; frame++) {
      long head = Frames.head(query, frame);
      int tail = Frames.tail(query, frame);
      int bucket = Frames.bucket(head, tail, table.keyBits());
      for (int neighbour = 0; neighbour <= neighbours && best == NONE; neighbour++) {
        long range = table.range(bucket ^ (1 << neighbour >>> 1));
        int end = PostingTable.end(range);
        for (int from = PostingTable.start(range); from < end; from += BATCH) {
          screen(from, Math.min(BATCH, end - from), head, tail, query);
        }
      }
    }
    return best;
  }

  private void screen(int from, int count, long head, int tail, long[] query) {
    screens += count;
    for (int i = 0; i < count; i++) {
      candidates.set(i, from + i);
    }
    candidates.fetch(index, count);
    for (int i = 0; i < count; i++) {
      if (candidates.distance(i, head, tail) <= SCREEN_BITS) {
        int window = candidates.window(i);
        compares++;
        int distance = index.windows().distanceWithin(window, query, limit);
        if (distance <= limit) {
          best = window;
          limit = distance - 1;
        }
      }
    }
  }
}
