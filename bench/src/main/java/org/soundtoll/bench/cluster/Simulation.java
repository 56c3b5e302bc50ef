package org.soundtoll.bench.cluster;

import java.lang.foreign.Arena;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.soundtoll.cluster.placement.BucketHash;
import org.soundtoll.cluster.placement.Placement;
import org.soundtoll.cluster.placement.Share;
import org.soundtoll.search.index.Windows;

/** The bucket hash on more nodes than there are processes: the same shares, in this one. */
final class Simulation {
  private Simulation() {}

  static Map<String, Object> of(
      Material material, int nodes, List<long[]> queries, List<Integer> expected) {
    BucketHash placement = BucketHash.learn(material.sample(), nodes);
    long calls = 0;
    int differing = 0;
    try (Arena arena = Arena.ofShared()) {
      List<Share> shares =
          IntStream.range(0, nodes)
              .mapToObj(share -> new Share(material.windows(), placement, share, arena))
              .toList();
      for (int query = 0; query < queries.size(); query++) {
        int[] route = placement.route(queries.get(query));
        long hit = Share.MISS;
        for (int step = 0; step < nodes && hit == Share.MISS; step++, calls++) {
          hit = shares.get(route[step]).nearest(queries.get(query));
        }
        differing += Share.window(hit) == expected.get(query) ? 0 : 1;
      }
    }
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("simulated_nodes", nodes);
    row.put("calls_per_query", (double) calls / queries.size());
    row.put("share_of_naive", (double) calls / queries.size() / nodes);
    row.put("fullest_node", fullest(material.windows(), placement));
    row.put("answers_differing", differing);
    return row;
  }

  /** The fullest node's windows, as a multiple of the mean. */
  static double fullest(Windows windows, Placement placement) {
    return IntStream.range(0, placement.shares())
            .map(share -> Share.numbers(windows, placement, share).length)
            .max()
            .orElseThrow()
        * (double) placement.shares()
        / windows.count();
  }
}
