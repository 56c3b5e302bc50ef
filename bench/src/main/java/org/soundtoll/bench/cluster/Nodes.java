package org.soundtoll.bench.cluster;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.commons.io.FileUtils;
import org.soundtoll.cluster.ClusterCatalog;
import org.soundtoll.config.ConfigException;
import org.soundtoll.config.Configuration;
import org.soundtoll.daemon.node.LocalCluster;

/** A throwaway cluster of {@code soundtoll node} processes on free loopback ports. */
final class Nodes implements AutoCloseable {
  private static final Duration START_PATIENCE = Duration.ofMinutes(10);

  /** The nodes share this machine's cores, so a pause is no failure. */
  private static final String TIMEOUTS =
      "  search_timeout: 30s\n  failure_timeout: 30s\n  command_timeout: 3m\n";

  private final Path folder = Files.createTempDirectory("soundtoll-cluster");
  private final int count;
  private final ClusterCatalog catalog;
  private final LocalCluster processes;
  private final Thread onExit;

  Nodes(int count) throws IOException, ConfigException {
    this.count = count;
    List<String> addresses = freeAddresses(count);
    Path config = folder.resolve("cluster.yaml");
    Files.writeString(config, "cluster:\n  nodes: " + addresses + "\n" + TIMEOUTS);
    catalog = new ClusterCatalog(Configuration.load(config).cluster());
    processes = new LocalCluster(folder, config, addresses, List.of("-Xmx512m"));
    onExit = new Thread(this::discard);
    Runtime.getRuntime().addShutdownHook(onExit);
  }

  /** Below the ports that the kernel gives to outgoing connections. */
  private static List<String> freeAddresses(int count) {
    List<String> addresses = new ArrayList<>();
    int port = ThreadLocalRandom.current().nextInt(20_000, 30_000);
    for (; addresses.size() < count && port < 65_535; port += 2) {
      if (isFree(port) && isFree(port + 1)) {
        addresses.add("127.0.0.1:" + port);
      }
    }
    return addresses;
  }

  private static boolean isFree(int port) {
    try (var _ = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return true;
    } catch (IOException taken) {
      return false;
    }
  }

  /** Waits until every node serves. */
  ClusterCatalog catalog() throws IOException {
    long deadline = System.nanoTime() + START_PATIENCE.toNanos();
    while (catalog.status().servingNodes() < count) {
      processes.requireAllAlive();
      if (System.nanoTime() > deadline || !catalog.connection().pause(Duration.ofMillis(200))) {
        throw new IOException("the nodes did not form a cluster: " + catalog.status().trouble());
      }
    }
    return catalog;
  }

  Path folder() {
    return folder;
  }

  /** With SIGKILL. */
  void killLast() {
    processes.process(count - 1).destroyForcibly().onExit().join();
  }

  private void discard() {
    processes.kill();
    processes.close();
    if (!FileUtils.deleteQuietly(folder.toFile())) {
      System.err.println("soundtoll: cannot delete " + folder);
    }
  }

  @Override
  public void close() {
    catalog.close();
    Runtime.getRuntime().removeShutdownHook(onExit);
    discard();
  }
}
