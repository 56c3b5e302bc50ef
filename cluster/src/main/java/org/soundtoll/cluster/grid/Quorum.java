package org.soundtoll.cluster.grid;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.apache.ignite.cluster.ClusterNode;
import org.apache.ignite.configuration.TopologyValidator;
import org.jspecify.annotations.Nullable;

/**
 * Lets only one side of a network partition go on: the one with more than half of the listed nodes,
 * or the first of two. The list is that of a side's oldest node. Majorities of two lists that
 * differ by one node overlap, so an operator may change it one machine at a time, except from two
 * to three: the first of two is no majority. Ignite stores this class's name with the caches.
 */
public final class Quorum implements TopologyValidator {
  static final String LISTED_NODES = "soundtoll.nodes";

  private static final long serialVersionUID = 1;

  @Override
  public boolean validate(Collection<ClusterNode> members) {
    return holds(listed(members), present(members));
  }

  /** Ignite compares the validators of a group's caches. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Quorum;
  }

  @Override
  public int hashCode() {
    return 1;
  }

  static boolean holds(List<String> listed, Collection<String> present) {
    long twice = 2 * listed.stream().filter(present::contains).count();
    return twice > listed.size() || (listed.size() == 2 && present.contains(listed.getFirst()));
  }

  /** The listed nodes that are not among the members. */
  public static List<String> absent(Collection<ClusterNode> members) {
    List<String> present = present(members);
    return listed(members).stream().filter(node -> !present.contains(node)).toList();
  }

  private static List<String> present(Collection<ClusterNode> members) {
    return members.stream().map(member -> member.consistentId().toString()).toList();
  }

  private static List<String> listed(Collection<ClusterNode> members) {
    return members.stream()
        .filter(member -> !member.isClient())
        .min(Comparator.comparingLong(ClusterNode::order))
        .map(oldest -> oldest.<String>attribute(LISTED_NODES))
        .map(listed -> List.of(listed.split(",")))
        .orElse(List.of());
  }
}
