package org.soundtoll.cluster.node;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.ignite.Ignite;
import org.apache.ignite.IgniteCluster;
import org.apache.ignite.cluster.BaselineNode;
import org.apache.ignite.cluster.ClusterNode;
import org.apache.ignite.cluster.ClusterState;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.soundtoll.cluster.ClusterOptions;
import org.soundtoll.cluster.NodeAddress;
import org.soundtoll.cluster.grid.Caches;
import org.soundtoll.cluster.grid.Quorum;

/**
 * The steps that Ignite leaves to an administrator, taken by the oldest node of the side that has a
 * quorum: to start serving, to give a new node its share, and to give up on one that stays away.
 * For one thread, and one life of an Ignite instance.
 */
public final class Membership {
  private static final Logger LOG = LoggerFactory.getLogger(Membership.class);
  private static final int KNOCK_MILLIS = 500;

  /** Where this node stands. */
  public sealed interface Standing {
    record Serving() implements Standing {}

    record Waiting(List<String> absent) implements Standing {}

    /** Two sides of a partition never merge, so this side must start again to find the other. */
    record CutOff() implements Standing {}
  }

  private final Ignite ignite;
  private final ClusterOptions options;
  private final Map<Object, Long> awaySince = new HashMap<>();
  private @Nullable Long strangerSince;
  private long strangerSeen;

  public Membership(Ignite ignite, ClusterOptions options) {
    this.ignite = ignite;
    this.options = options;
  }

  public Standing check() {
    IgniteCluster cluster = ignite.cluster();
    Collection<ClusterNode> members = cluster.forServers().nodes();
    boolean quorum = new Quorum().validate(members);
    boolean leading = cluster.forServers().forOldest().node().isLocal();
    if (cluster.state() == ClusterState.ACTIVE) {
      if (quorum && leading) {
        tendBaseline(cluster, members);
      }
      return quorum ? new Standing.Serving() : new Standing.CutOff();
    }
    // An absent node may hold the only copy of the last commits, so a start waits for all.
    List<String> absent = Quorum.absent(members);
    if (absent.isEmpty() && leading) {
      cluster.state(ClusterState.ACTIVE);
    }
    return !quorum && anotherSideExists(absent)
        ? new Standing.CutOff()
        : new Standing.Waiting(absent);
  }

  /**
   * A node that is starting also listens before it is a member, but not for this long. One that
   * this side refuses for its newer history listens on and off, as it tries again.
   */
  private boolean anotherSideExists(List<String> absent) {
    Duration patience = options.failureTimeout().multipliedBy(2);
    if (absent.stream().map(NodeAddress::parse).noneMatch(Membership::listens)) {
      return false;
    } else if (strangerSince == null || since(strangerSeen).compareTo(patience) > 0) {
      strangerSince = System.nanoTime();
    }
    strangerSeen = System.nanoTime();
    return since(strangerSince).compareTo(patience) > 0;
  }

  private static boolean listens(NodeAddress node) {
    try (Socket socket = new Socket()) {
      socket.connect(new InetSocketAddress(node.host(), node.port()), KNOCK_MILLIS);
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  private void tendBaseline(IgniteCluster cluster, Collection<ClusterNode> members) {
    Collection<BaselineNode> baseline = cluster.currentBaselineTopology();
    if (baseline == null) {
      return;
    }
    List<Object> present = members.stream().map(ClusterNode::consistentId).toList();
    List<Object> owners = baseline.stream().map(BaselineNode::consistentId).toList();
    awaySince.keySet().removeIf(node -> present.contains(node) || !owners.contains(node));
    List<BaselineNode> wanted = new ArrayList<>(members);
    for (BaselineNode owner : baseline) {
      if (!present.contains(owner.consistentId())) {
        long left = awaySince.computeIfAbsent(owner.consistentId(), _ -> System.nanoTime());
        // Two that are away hold the only copies of some partitions, whatever Ignite knows yet.
        if (!present.containsAll(others(owners, owner))
            || since(left).compareTo(options.rebalanceAfter()) < 0) {
          wanted.add(owner);
        }
      }
    }
    if (!ignite.cache(Caches.STAMPS).lostPartitions().isEmpty()) {
      // Both copies of something are away. Going on without them would lose tracks in silence.
      if (awaySince.isEmpty()) {
        LOG.warn("Partitions had lost both their nodes. They go on with what those now hold");
        ignite.resetLostPartitions(Caches.ALL);
      }
    } else if (wanted.size() != owners.size() || !owners.containsAll(present)) {
      LOG.info(
          "Rebalancing the catalogue over {}",
          wanted.stream().map(node -> node.consistentId().toString()).sorted().toList());
      cluster.setBaselineTopology(wanted);
    }
  }

  private static List<Object> others(List<Object> owners, BaselineNode one) {
    return owners.stream().filter(id -> !id.equals(one.consistentId())).toList();
  }

  private static Duration since(long nanos) {
    return Duration.ofNanos(System.nanoTime() - nanos);
  }
}
