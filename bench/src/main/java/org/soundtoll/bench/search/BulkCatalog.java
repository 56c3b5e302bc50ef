package org.soundtoll.bench.search;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.search.SearchOptions;
import org.soundtoll.search.store.Snapshot;
import org.soundtoll.search.store.Store;
import org.soundtoll.search.store.TrackRecord;
import org.soundtoll.search.store.WindowPlan;

/** Makes a large catalogue in one commit, as its merges would leave it. */
final class BulkCatalog {
  private BulkCatalog() {}

  /** A folder that an earlier run filled with the same tracks is used as it is. */
  static void fill(
      Path folder, SearchOptions options, int count, IntFunction<TrackRecord> tracks, Output output)
      throws IOException {
    WindowPlan plan =
        WindowPlan.every(
            options.windowSpacing(), options.index() == SearchOptions.IndexSize.COMPACT);
    try (Store store = new Store(folder, plan);
        Snapshot existing = store.snapshot()) {
      if (existing.generation() == 0) {
        long start = System.nanoTime();
        store.commit(
            () -> IntStream.range(0, count).mapToObj(tracks).iterator(), List.of(), Map.of());
        new Report()
            .with("tracks", count)
            .with("write_seconds", (System.nanoTime() - start) / 1e9)
            .print(output);
      } else if (!holds(existing, count, tracks.apply(count - 1), plan)) {
        throw new IOException(folder + ": it holds another catalogue. Name an empty folder.");
      }
    }
  }

  private static boolean holds(Snapshot existing, int count, TrackRecord last, WindowPlan plan) {
    TrackRecord stored = existing.find(last.id(), false);
    return existing.size() == count
        && stored != null
        && stored.checksum() == last.checksum()
        && existing.segments().getFirst().segment().index().plan().equals(plan);
  }
}
