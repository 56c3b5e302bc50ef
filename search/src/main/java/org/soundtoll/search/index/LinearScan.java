package org.soundtoll.search.index;

/** Compares the query with every window, and so is always right. */
public record LinearScan(Windows windows) implements WindowSearch {
  @Override
  public int nearest(long[] query) {
    int best = NONE;
    int limit = Windows.ACCEPT_BITS;
    for (int window = 0, count = windows.count(); window < count; window++) {
      int distance = windows.distanceWithin(window, query, limit);
      if (distance <= limit) {
        best = window;
        limit = distance - 1;
      }
    }
    return best;
  }
}
