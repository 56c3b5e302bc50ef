package org.soundtoll.daemon.node;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.soundtoll.cluster.ClusterCatalog;
import org.soundtoll.cluster.ClusterOptions;
import org.soundtoll.cluster.ClusterStatus;
import org.soundtoll.cluster.NodeAddress;
import org.soundtoll.config.ConfigException;
import org.soundtoll.config.Configuration;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.cli.Signals;
import org.soundtoll.daemon.cli.StateOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code soundtoll cluster local}. */
@Command(
    name = "local",
    description = {
      "Run a cluster of separate processes on loopback, until SIGTERM.",
      "Without --config it writes DIR/cluster.yaml the first time, and reads that."
    })
final class ClusterLocal implements Callable<Integer> {
  private static final int MAX_NODES = 16;

  @Spec private CommandSpec spec;
  @Mixin private StateOptions state;
  @Mixin private Output output;

  @Option(names = "--nodes", paramLabel = "N", description = "For a new cluster. Default: 3.")
  private int nodes = 3;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "A new cluster takes two ports a node from here on. Default: ${DEFAULT-VALUE}.")
  private int port = NodeAddress.DEFAULT_PORT;

  @Override
  public Integer call() throws IOException, ConfigException {
    Path data = state.dataDirectory();
    Path file = state.configFile() == null ? ownFile(data) : state.configFile();
    ClusterOptions options = ClusterCommand.required(Configuration.load(file));
    if (spec.commandLine().getParseResult().hasMatchedOption("--nodes")
        && nodes != options.nodes().size()) {
      throw new ParameterException(
          spec.commandLine(), file + " lists " + options.nodes().size() + " nodes. Edit it there.");
    }
    Signals signals = new Signals();
    CompletableFuture<Void> stopped = new CompletableFuture<>();
    Thread.ofPlatform()
        .daemon()
        .start(
            () -> {
              signals.awaitStop();
              stopped.complete(null);
            });
    try (LocalCluster cluster = new LocalCluster(data, file, options.nodes(), List.of())) {
      try (ClusterCatalog catalog = new ClusterCatalog(options)) {
        Predicate<ClusterStatus> formed = now -> now.servingNodes() >= options.nodes().size();
        while (!stopped.isDone() && !formed.test(catalog.await(formed, Duration.ofSeconds(1)))) {
          cluster.requireAllAlive();
        }
      }
      if (!stopped.isDone()) {
        announce(cluster, options.nodes(), file);
        CompletableFuture.anyOf(stopped, cluster.allEnded()).join();
      }
      if (!stopped.isDone()) {
        cluster.requireAllAlive();
      }
    }
    return Failures.DONE;
  }

  private Path ownFile(Path data) throws IOException {
    if (nodes < 1 || nodes > MAX_NODES || port < 1024 || port + 2 * nodes > 65_536) {
      throw new ParameterException(
          spec.commandLine(),
          "--nodes must be from 1 to " + MAX_NODES + ", and their ports from 1024 to 65535");
    }
    Path file = data.resolve("cluster.yaml");
    if (!Files.exists(file)) {
      List<String> addresses =
          IntStream.range(0, nodes).mapToObj(i -> "127.0.0.1:" + (port + 2 * i)).toList();
      Files.writeString(file, "cluster:\n  nodes: " + addresses + "\n");
    }
    return file;
  }

  private void announce(LocalCluster cluster, List<String> addresses, Path file) {
    for (int i = 0; i < addresses.size(); i++) {
      String address = addresses.get(i);
      long pid = cluster.process(i).pid();
      output.result(
          address + " is process " + pid,
          json -> {
            json.writeStringField("node", address);
            json.writeNumberField("pid", pid);
          });
    }
    output.text("The cluster is serving. Give other commands --config " + file);
  }
}
