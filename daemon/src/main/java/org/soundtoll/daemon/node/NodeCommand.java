package org.soundtoll.daemon.node;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.soundtoll.cluster.ClusterOptions;
import org.soundtoll.cluster.DataNode;
import org.soundtoll.cluster.NodeAddress;
import org.soundtoll.config.ConfigException;
import org.soundtoll.config.Configuration;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Signals;
import org.soundtoll.daemon.cli.StateOptions;
import org.soundtoll.daemon.metrics.Metrics;
import org.soundtoll.daemon.metrics.StatusServer;
import org.soundtoll.daemon.run.ListenAddress;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code soundtoll node}. */
@Command(description = "Hold a share of a cluster's catalogue and search it, until SIGTERM.")
public final class NodeCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private StateOptions state;

  @Option(
      names = "--address",
      paramLabel = "HOST:PORT",
      description = "Which of cluster.nodes this is. By default, the only one on this machine.")
  private @Nullable String address;

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      converter = ListenAddress.class,
      description = "Where /metrics, /healthz and /readyz are served. By default, nowhere.")
  private @Nullable InetSocketAddress listen;

  @Override
  public Integer call() throws IOException, ConfigException {
    Configuration config = state.configuration();
    ClusterOptions options = ClusterCommand.required(config);
    NodeAddress self = self(options.addresses());
    Signals signals = new Signals();
    try (DataNode node =
            new DataNode(options, config.search(), self, state.dataDirectory().resolve("node"));
        StatusServer status = listen == null ? null : new StatusServer(listen, metrics(node))) {
      if (status != null) {
        status.readyUnless(node::troubles);
      }
      Thread.ofPlatform().daemon().start(() -> stopOnSignal(signals, node));
      node.run();
    }
    return Failures.DONE;
  }

  private static void stopOnSignal(Signals signals, DataNode node) {
    signals.awaitStop();
    node.stop();
  }

  private NodeAddress self(List<NodeAddress> listed) {
    List<NodeAddress> fitting;
    try {
      NodeAddress given = address == null ? null : NodeAddress.parse(address);
      fitting = listed.stream().filter(a -> given == null ? a.isLocal() : a.equals(given)).toList();
    } catch (IllegalArgumentException e) {
      throw new ParameterException(spec.commandLine(), "--address: " + e.getMessage());
    }
    if (fitting.size() != 1) {
      throw new ParameterException(
          spec.commandLine(), "Say with --address which of cluster.nodes this is: " + listed);
    }
    return fitting.getFirst();
  }

  private static Metrics metrics(DataNode node) {
    Metrics metrics = new Metrics();
    metrics.gauge("node.partitions", "Partitions that it answers for", node::partitions);
    metrics.gauge("node.tracks", "Tracks in its index", () -> node.statistics().tracks());
    metrics.gauge("node.index.bytes", "Its index on disk", () -> node.statistics().fileBytes());
    metrics.counter("node.searches", "Snippets searched", node::searches);
    return metrics;
  }
}
