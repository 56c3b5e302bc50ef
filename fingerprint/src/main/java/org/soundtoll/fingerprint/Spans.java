package org.soundtoll.fingerprint;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A set of stretches on a timeline. Stretches that touch are joined. */
public final class Spans {
  private final NavigableMap<Long, Long> ends = new TreeMap<>();

  public void add(long from, long to) {
    if (from >= to) {
      return;
    }
    long start = from;
    long end = to;
    for (Map.Entry<Long, Long> span = ends.floorEntry(end);
        span != null && span.getValue() >= start;
        span = ends.floorEntry(end)) {
      start = Math.min(start, span.getKey());
      end = Math.max(end, span.getValue());
      ends.remove(span.getKey());
    }
    ends.put(start, end);
  }

  /** How much of the stretch is in the set. */
  public long overlap(long from, long to) {
    long sum = 0;
    for (Map.Entry<Long, Long> span = ends.lowerEntry(to);
        span != null && span.getValue() > from;
        span = ends.lowerEntry(span.getKey())) {
      sum += Math.min(to, span.getValue()) - Math.max(from, span.getKey());
    }
    return sum;
  }

  /** How much is in both sets. */
  public long overlap(Spans other) {
    return ends.entrySet().stream()
        .mapToLong(span -> other.overlap(span.getKey(), span.getValue()))
        .sum();
  }

  public long total() {
    return overlap(Long.MIN_VALUE, Long.MAX_VALUE);
  }
}
