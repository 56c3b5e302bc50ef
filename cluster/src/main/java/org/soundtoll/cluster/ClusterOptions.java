package org.soundtoll.cluster;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The settings under the key {@code cluster}.
 *
 * @param nodes the address of every data node; with none, the catalogue is on this machine
 * @param certificateFile this machine's certificate for mutual TLS, then any intermediate ones, as
 *     PEM; needed unless every node is on loopback
 * @param keyFile its key, as unencrypted PKCS #8
 * @param caFile the authorities whose certificates are let in
 * @param searchTimeout how long one snippet waits for the nodes
 * @param commandTimeout how long a command or a replay waits for a cluster that is out of reach
 * @param failureTimeout how long a member may be silent before the others go on without it
 * @param rebalanceAfter how long a node may be away before its partitions are copied to others
 * @param hotAloneFor how long after losing the cluster a sensor's hot tier decides alone
 * @param maxWaitingBytes fingerprints that wait on a sensor for the cluster to come back
 * @param nodeCacheBytes a node's memory for Ignite's pages; searches do not read them
 */
public record ClusterOptions(
    List<String> nodes,
    @Nullable Path certificateFile,
    @Nullable Path keyFile,
    @Nullable Path caFile,
    Duration searchTimeout,
    Duration commandTimeout,
    Duration failureTimeout,
    Duration rebalanceAfter,
    Duration hotAloneFor,
    long maxWaitingBytes,
    long nodeCacheBytes) {
  private static final int MAX_NODES = 256;
  private static final long MIB = 1 << 20;

  public ClusterOptions {
    require(nodes.size() <= MAX_NODES, "nodes may list at most " + MAX_NODES);
    require(
        (caFile == null) == (keyFile == null) && (caFile == null) == (certificateFile == null),
        "certificate_file, key_file and ca_file go together");
    Set<NodeAddress> ports = new HashSet<>();
    for (String node : nodes) {
      NodeAddress address = NodeAddress.parse(node);
      require(
          ports.add(address) && ports.add(new NodeAddress(address.host(), address.callPort())),
          address + " collides with another node. Each takes its port and the next one");
      require(
          caFile != null || address.isLoopback(),
          address + " is not on loopback, so it needs certificate_file, key_file and ca_file");
    }
    require(searchTimeout.toMillis() >= 10, "search_timeout must be at least 10ms");
    require(commandTimeout.toSeconds() >= 1, "command_timeout must be at least 1s");
    require(failureTimeout.toSeconds() >= 1, "failure_timeout must be at least 1s");
    require(!rebalanceAfter.isNegative(), "rebalance_after must not be negative");
    require(!hotAloneFor.isNegative(), "hot_alone_for must not be negative");
    require(maxWaitingBytes >= 0, "max_waiting_bytes must not be negative");
    require(nodeCacheBytes >= 64 * MIB, "node_cache_bytes must be at least 64 MiB");
  }

  public static ClusterOptions defaults() {
    return new ClusterOptions(
        List.of(),
        null,
        null,
        null,
        Duration.ofSeconds(3),
        Duration.ofMinutes(1),
        Duration.ofSeconds(10),
        Duration.ofMinutes(5),
        Duration.ofMinutes(15),
        256 * MIB,
        512 * MIB);
  }

  public boolean isConfigured() {
    return !nodes.isEmpty();
  }

  public List<NodeAddress> addresses() {
    return nodes.stream().map(NodeAddress::parse).toList();
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException(otherwise);
    }
  }
}
