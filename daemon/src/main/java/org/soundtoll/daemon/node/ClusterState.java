package org.soundtoll.daemon.node;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.soundtoll.cluster.ClusterCatalog;
import org.soundtoll.cluster.ClusterOptions;
import org.soundtoll.cluster.ClusterStatus;
import org.soundtoll.config.ConfigException;
import org.soundtoll.daemon.cli.ConfigOption;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code soundtoll cluster status}. */
@Command(
    name = "status",
    description = "List the nodes and what they hold. Exit 1 when the catalogue is out of reach.")
final class ClusterState implements Callable<Integer> {
  @Mixin private ConfigOption source;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException, ConfigException {
    ClusterOptions options = ClusterCommand.required(source.configuration());
    ClusterStatus status;
    try (ClusterCatalog catalog = new ClusterCatalog(options)) {
      status = catalog.await(now -> !now.nodes().isEmpty(), options.commandTimeout());
    }
    Map<String, ClusterStatus.Node> nodes = new LinkedHashMap<>();
    options
        .addresses()
        .forEach(a -> nodes.put(a.toString(), new ClusterStatus.Node(a.toString(), 0, 0, 0, 0, 0)));
    status.nodes().forEach(node -> nodes.put(node.address(), node));
    nodes.values().forEach(node -> print(node, status.nodes().contains(node)));
    if (status.trouble() != null) {
      Output.warn(status.trouble());
      return Failures.FAILED;
    }
    output.text(
        String.format(
            Locale.ROOT,
            "Tracks: %,d. Partitions with only one copy: %,d.",
            status.tracks(),
            status.singleCopies()));
    return Failures.DONE;
  }

  private void print(ClusterStatus.Node node, boolean member) {
    String state = node.partitions() > 0 ? "serving" : member ? "waiting" : "away";
    output.result(
        String.format(
            Locale.ROOT,
            "%-24s %-8s %,5d partitions %,12d tracks %,9d MiB of index",
            node.address(),
            state,
            node.partitions(),
            node.tracks(),
            node.fileBytes() >> 20),
        json -> {
          json.writeStringField("node", node.address());
          json.writeStringField("state", state);
          json.writeNumberField("partitions", node.partitions());
          json.writeNumberField("tracks", node.tracks());
          json.writeNumberField("index_bytes", node.fileBytes());
        });
  }
}
