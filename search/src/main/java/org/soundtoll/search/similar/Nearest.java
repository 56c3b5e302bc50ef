package org.soundtoll.search.similar;

import java.util.Comparator;
import java.util.PriorityQueue;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.search.index.Windows;

/** The nearest few of the windows that are offered. Of equally near ones, the first wins. */
public final class Nearest {
  private final PriorityQueue<Long> kept = new PriorityQueue<>(Comparator.reverseOrder());
  private final Windows windows;
  private final long[] query;
  private final int count;
  private int limit = Hifp.WINDOW_BITS;

  public Nearest(Windows windows, long[] query, int count) {
    this.windows = windows;
    this.query = query;
    this.count = count;
  }

  /** Each window may be offered once. */
  public void offer(int window) {
    int distance = windows.distanceWithin(window, query, limit);
    if (distance <= limit) {
      kept.add((long) distance << 32 | window);
      if (kept.size() > count) {
        kept.remove();
        limit = (int) (kept.element() >>> 32);
      }
    }
  }

  /** Their numbers, nearest first. */
  public int[] windows() {
    return kept.stream().sorted().mapToInt(Long::intValue).toArray();
  }
}
