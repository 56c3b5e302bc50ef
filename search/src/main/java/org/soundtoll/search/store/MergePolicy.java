package org.soundtoll.search.store;

import java.util.Comparator;
import java.util.List;
import org.soundtoll.search.index.Windows;

/**
 * Chooses what to merge. A search pays for every segment, so there are few: each is more than three
 * times the size of all smaller ones together, and the small ones are always one.
 */
final class MergePolicy {
  private static final int RATIO = 3;
  private static final long SMALL_WINDOWS = 16_384;

  private MergePolicy() {}

  /** The segments to rewrite as one, or none. */
  static List<LiveSegment> choose(List<LiveSegment> segments, WindowPlan plan) {
    List<LiveSegment> bySize =
        segments.stream().sorted(Comparator.comparingLong(MergePolicy::liveWindows)).toList();
    long smaller = 0;
    long worstCase = 0;
    int count = 0;
    for (int i = 0; i < bySize.size(); i++) {
      worstCase += maxWindows(bySize.get(i), plan);
      if (worstCase > Windows.MAX_COUNT) {
        break;
      }
      long windows = liveWindows(bySize.get(i));
      if (windows <= Math.max(SMALL_WINDOWS, RATIO * smaller)) {
        count = i + 1;
      }
      smaller += windows;
    }
    if (count > 1) {
      return bySize.subList(0, count);
    }
    return bySize.stream()
        .filter(live -> live.removed().cardinality() > live.segment().tracks().count() / 4)
        .filter(live -> maxWindows(live, plan) <= Windows.MAX_COUNT)
        .limit(1)
        .toList();
  }

  private static long liveWindows(LiveSegment live) {
    return live.segment().windows() * live.size() / live.segment().tracks().count();
  }

  /** A merge indexes by today's plan, which may give more windows than the segment has. */
  private static long maxWindows(LiveSegment live, WindowPlan plan) {
    Segment segment = live.segment();
    long windows = segment.windows();
    if (plan.spacingWords() > 0 && plan.spacingWords() != segment.index().plan().spacingWords()) {
      windows += segment.tracks().file().bytes().byteSize() / Long.BYTES / plan.spacingWords();
    }
    return Math.max(windows, segment.tracks().count());
  }
}
