package org.soundtoll.protocol.join;

import java.util.Map;
import java.util.TreeMap;

/** A set of byte positions, as spans that are merged when they touch. */
final class Spans {
  private final TreeMap<Long, Long> ends = new TreeMap<>();
  private long bytes;

  void add(long from, long to) {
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
      bytes -= span.getValue() - span.getKey();
      ends.remove(span.getKey());
    }
    ends.put(start, end);
    bytes += end - start;
  }

  long bytes() {
    return bytes;
  }

  int count() {
    return ends.size();
  }
}
