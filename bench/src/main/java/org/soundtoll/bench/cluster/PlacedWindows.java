package org.soundtoll.bench.cluster;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.ignite.Ignite;
import org.apache.ignite.IgniteCache;
import org.apache.ignite.cache.CacheWriteSynchronizationMode;
import org.apache.ignite.cache.affinity.Affinity;
import org.apache.ignite.cache.affinity.rendezvous.RendezvousAffinityFunction;
import org.apache.ignite.cluster.ClusterNode;
import org.apache.ignite.cluster.ClusterTopologyException;
import org.apache.ignite.configuration.CacheConfiguration;
import org.apache.ignite.lang.IgniteFuture;
import org.soundtoll.cluster.call.PackedSnippet;
import org.soundtoll.cluster.placement.Placement;
import org.soundtoll.cluster.placement.Share;
import org.soundtoll.fingerprint.Snippet;
import org.soundtoll.search.index.Windows;

/**
 * Windows in a cluster, and queries to them under any placement. Each share is tied to a partition
 * that starts on a node of its own, so Ignite says who takes it over when that node dies.
 */
final class PlacedWindows {
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final int PARTITIONS = 256;

  private final Ignite ignite;
  private final IgniteCache<String, byte[]> cache;
  private final Affinity<String> affinity;
  private final int[] partitions;

  /**
   * A placement, and how it is asked.
   *
   * @param widening one node at a time until there is a hit, and not all at once
   */
  record Method(String name, Placement placement, boolean widening) {
    String key() {
      return placement.getClass().getSimpleName();
    }
  }

  PlacedWindows(Ignite ignite, Windows windows, List<Method> methods) throws IOException {
    this.ignite = ignite;
    cache =
        ignite.createCache(
            new CacheConfiguration<String, byte[]>(ShareJob.CACHE)
                .setBackups(1)
                .setAffinity(new RendezvousAffinityFunction(false, PARTITIONS))
                .setWriteSynchronizationMode(CacheWriteSynchronizationMode.FULL_SYNC));
    affinity = ignite.affinity(ShareJob.CACHE);
    partitions =
        ignite.cluster().forServers().nodes().stream()
            .mapToInt(node -> affinity.primaryPartitions(node)[0])
            .toArray();
    cache.put(ShareJob.COUNT, ByteBuffer.allocate(Integer.BYTES).putInt(windows.count()).array());
    for (int from = 0; from < windows.count(); from += ShareJob.CHUNK_WINDOWS) {
      Windows chunk = windows.slice(from, Math.min(windows.count(), from + ShareJob.CHUNK_WINDOWS));
      cache.put(String.valueOf(from), chunk.memory().toArray(JAVA_BYTE));
    }
    for (Method method : methods) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
        out.writeObject(method.placement());
      }
      cache.put(method.key(), bytes.toByteArray());
    }
  }

  int nearest(Method method, long[] query) {
    ByteBuffer bytes = ByteBuffer.allocate(Windows.BYTES);
    bytes.asLongBuffer().put(query);
    return ask(method.key(), method.placement().route(query), method.widening(), bytes.array());
  }

  /** A snippet's place in a window is unknown, and with it the anchors, so every node is asked. */
  int nearest(Method method, Snippet snippet) {
    int[] all = new Placement.ByTrack(partitions.length).route(new long[0]);
    return ask(method.key(), all, false, PackedSnippet.pack(snippet));
  }

  private int ask(String key, int[] route, boolean widening, byte[] query) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      try {
        return Share.window(askOnce(key, route, widening, query));
      } catch (ClusterTopologyException nodeDied) {
        if (System.nanoTime() > deadline) {
          throw nodeDied;
        }
      }
    }
  }

  private long askOnce(String key, int[] route, boolean widening, byte[] query) {
    Map<ClusterNode, List<Integer>> byNode = new LinkedHashMap<>();
    for (int share : route) {
      ClusterNode owner = affinity.mapPartitionToNode(partitions[share]);
      byNode.computeIfAbsent(owner, _ -> new ArrayList<>()).add(share);
    }
    List<IgniteFuture<Long>> calls = new ArrayList<>();
    for (Map.Entry<ClusterNode, List<Integer>> node : byNode.entrySet()) {
      int[] shares = node.getValue().stream().mapToInt(Integer::intValue).toArray();
      calls.add(
          ignite
              .compute(ignite.cluster().forNode(node.getKey()))
              .withNoFailover()
              .callAsync(new ShareJob(key, shares, query)));
      if (widening && calls.getLast().get() != Share.MISS) {
        break;
      }
    }
    return calls.stream().mapToLong(IgniteFuture::get).min().orElseThrow();
  }

  /** As the nodes have counted them. */
  long calls() {
    return ignite.compute(ignite.cluster().forServers()).broadcast(new ShareJob.Count()).stream()
        .mapToLong(Long::longValue)
        .sum();
  }
}
