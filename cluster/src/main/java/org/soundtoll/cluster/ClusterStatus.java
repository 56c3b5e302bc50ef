package org.soundtoll.cluster;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.soundtoll.cluster.call.Answer;
import org.soundtoll.cluster.call.Holdings;
import org.soundtoll.cluster.grid.Caches;

/**
 * What the nodes said at one moment.
 *
 * @param nodes the members; one that did not answer has no partitions
 * @param tracks in the partitions that are in reach
 * @param generation the last commit that any node has indexed
 * @param singleCopies partitions that one more failure would put out of reach
 * @param trouble why the catalogue cannot be searched, or null
 */
public record ClusterStatus(
    List<Node> nodes, int tracks, long generation, int singleCopies, @Nullable String trouble) {
  /** One member. Its tracks include those that it is the backup for. */
  public record Node(
      String address, int partitions, int tracks, long windows, long fileBytes, long searches) {}

  static ClusterStatus unreachable(String trouble) {
    return new ClusterStatus(List.of(), 0, 0, 0, trouble);
  }

  static ClusterStatus of(Map<String, @Nullable Answer> answers) {
    List<Node> nodes = new ArrayList<>();
    int[] copies = new int[Caches.PARTITIONS];
    int[] tracks = new int[Caches.PARTITIONS];
    long generation = 0;
    for (Map.Entry<String, @Nullable Answer> entry : answers.entrySet()) {
      Answer answer = entry.getValue();
      Holdings held = Holdings.decode(answer == null ? new byte[0] : answer.body());
      int[] partitions = answer == null ? new int[0] : answer.vouched().stream().toArray();
      int own = 0;
      for (int partition : partitions) {
        copies[partition]++;
        tracks[partition] = Math.max(tracks[partition], held.tracks()[partition]);
        own += held.tracks()[partition];
      }
      generation = Math.max(generation, answer == null ? 0 : answer.generation());
      nodes.add(
          new Node(
              entry.getKey(),
              partitions.length,
              own,
              held.windows(),
              held.fileBytes(),
              held.searches()));
    }
    long lost = Arrays.stream(copies).filter(count -> count == 0).count();
    return new ClusterStatus(
        List.copyOf(nodes),
        Arrays.stream(tracks).sum(),
        generation,
        (int) Arrays.stream(copies).filter(count -> count == 1).count(),
        lost == 0
            ? null
            : "%d of the catalogue's %d partitions are out of reach"
                .formatted(lost, Caches.PARTITIONS));
  }

  public int servingNodes() {
    return (int) nodes.stream().filter(node -> node.partitions() > 0).count();
  }
}
