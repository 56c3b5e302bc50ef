package org.soundtoll.bench.search;

import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.search.index.Frames;
import org.soundtoll.search.index.PostingTable;
import org.soundtoll.search.index.WindowIndex;
import org.soundtoll.search.index.WindowSearch;
import org.soundtoll.search.index.Windows;

/**
 * Staged LSH as the paper's figure 2.10 has it: frame by frame, screen every posting of the bucket,
 * compare those that pass, and stop at the first bucket with a match. It has the product's storage,
 * hash, bit counting and batched loads.
 */
final class PaperSearch implements WindowSearch {
  static final int YANG_KEY_BITS = 13;
  static final int ADJACENT_KEY_BITS = 20;

  private static final int SCREEN_BITS = 24;
  private static final int BATCH = 256;

  private final Windows windows;
  private final PostingTable table;
  private final int neighbours;
  private final int[] addresses = new int[BATCH];
  private final long[] firstWords = new long[BATCH];
  private int best;
  private int limit;
  private long wordsRead;

  /** With adjacent buckets, it also probes those whose key differs in one bit. */
  PaperSearch(WindowIndex index, boolean adjacent) {
    this.windows = index.windows();
    this.table = index.table();
    this.neighbours = adjacent ? table.keyBits() : 0;
  }

  /** The 32-bit words of postings and fingerprints that the paper's hardware would have read. */
  long wordsRead() {
    return wordsRead;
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
    wordsRead += 4L * count;
    for (int i = 0; i < count; i++) {
      addresses[i] = table.window(from + i) << 7 | table.frame(from + i);
    }
    for (int i = 0; i < count; i++) {
      firstWords[i] = windows.word(addresses[i] >>> 7, (addresses[i] & 127) >>> 1);
    }
    for (int i = 0; i < count; i++) {
      int window = addresses[i] >>> 7;
      int frame = addresses[i] & 127;
      long second = windows.word(window, (frame >>> 1) + 1);
      if (Frames.distance(firstWords[i], second, frame, head, tail) <= SCREEN_BITS) {
        wordsRead += Windows.BYTES / Integer.BYTES;
        int distance = windows.distanceWithin(window, query, limit);
        if (distance <= limit) {
          best = window;
          limit = distance - 1;
        }
      }
    }
  }
}
