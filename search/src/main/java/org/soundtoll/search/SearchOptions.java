package org.soundtoll.search;

import java.time.Duration;
import org.soundtoll.search.store.WindowPlan;

/**
 * The settings under the key {@code search}.
 *
 * @param windowSpacing how far apart a track's indexed windows start; zero indexes only the first.
 *     It applies to segments as they are written, and to all of them after a rebuild.
 * @param hotBytes the memory for the hot tier; zero turns it off
 * @param popularityHalfLife the time after which a match counts half towards staying hot
 * @param index how much memory the index takes; it applies as the spacing does
 */
public record SearchOptions(
    Duration windowSpacing, long hotBytes, Duration popularityHalfLife, IndexSize index) {
  /** The layouts of an index. */
  public enum IndexSize {
    /** Every frame of a window is in the table. */
    FULL,
    /** Every fourth is, with duplicate registration. It finds fewer of the noisiest copies. */
    COMPACT
  }

  public SearchOptions {
    if (!windowSpacing.isZero() && windowSpacing.compareTo(Duration.ofSeconds(1)) < 0) {
      throw new IllegalArgumentException(
          "window_spacing must be at least 1s, or 0s for a track's first window only");
    }
    if (hotBytes < 0) {
      throw new IllegalArgumentException("hot_bytes must not be negative");
    }
    if (popularityHalfLife.compareTo(Duration.ofSeconds(1)) < 0) {
      throw new IllegalArgumentException("popularity_half_life must be at least 1s");
    }
  }

  public static SearchOptions defaults() {
    return new SearchOptions(
        Duration.ofSeconds(10), 256L << 20, Duration.ofHours(6), IndexSize.FULL);
  }

  WindowPlan plan() {
    return WindowPlan.every(windowSpacing, index == IndexSize.COMPACT);
  }
}
