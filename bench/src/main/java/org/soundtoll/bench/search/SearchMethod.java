package org.soundtoll.bench.search;

import java.lang.foreign.Arena;
import java.util.Locale;
import org.soundtoll.search.index.AlignedSearch;
import org.soundtoll.search.index.LinearScan;
import org.soundtoll.search.index.WindowIndex;
import org.soundtoll.search.index.WindowSearch;
import org.soundtoll.search.index.Windows;

/** The methods that {@code bench search} compares, all over the same stored fingerprints. */
enum SearchMethod {
  DEFAULT,
  YANG,
  ADJACENT,
  DUPLICATE,
  LINEAR;

  /**
   * A method that is ready for queries.
   *
   * @param indexBytes what it needs beyond the fingerprints
   */
  record Built(WindowSearch search, long indexBytes) {}

  /** Builds the method's index in the arena, which every thread must be able to use. */
  Built build(Windows windows, Arena arena) {
    return switch (this) {
      case DEFAULT -> aligned(WindowIndex.build(windows, arena));
      case DUPLICATE -> aligned(WindowIndex.buildCompact(windows, arena));
      case YANG -> paper(windows, false, arena);
      case ADJACENT -> paper(windows, true, arena);
      case LINEAR -> new Built(new LinearScan(windows), 0);
    };
  }

  private static Built aligned(WindowIndex index) {
    return new Built(new AlignedSearch(index), index.table().byteSize());
  }

  private static Built paper(Windows windows, boolean adjacent, Arena arena) {
    PaperSearch search = PaperSearch.build(windows, adjacent, arena);
    return new Built(search, search.indexBytes());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
