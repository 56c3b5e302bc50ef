package org.soundtoll.fingerprint;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;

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

  /** A new set, of what is in this one and not in the other. */
  public Spans minus(Spans other) {
    Spans rest = new Spans();
    ends.forEach(
        (from, to) -> {
          Map.Entry<Long, Long> before = other.ends.floorEntry(from);
          long at = before == null ? from : Math.max(from, before.getValue());
          for (Map.Entry<Long, Long> cut : other.ends.subMap(from, false, to, false).entrySet()) {
            rest.add(at, cut.getKey());
            at = cut.getValue();
          }
          rest.add(at, to);
        });
    return rest;
  }

  /** Gives the start and end of each stretch, in order. */
  public void forEach(BiConsumer<Long, Long> action) {
    ends.forEach(action);
  }

  public long total() {
    return overlap(Long.MIN_VALUE, Long.MAX_VALUE);
  }
}
