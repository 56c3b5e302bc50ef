package org.soundtoll.daemon.node;

import org.soundtoll.cluster.ClusterOptions;
import org.soundtoll.config.ConfigException;
import org.soundtoll.config.Configuration;
import picocli.CommandLine.Command;

/** {@code soundtoll cluster}. */
@Command(
    description = "Try out, fill and watch a cluster of data nodes.",
    subcommands = {
      ClusterLocal.class,
      ClusterState.class,
      ClusterCopy.Load.class,
      ClusterCopy.Save.class
    })
public final class ClusterCommand {
  static ClusterOptions required(Configuration config) throws ConfigException {
    if (!config.cluster().isConfigured()) {
      throw new ConfigException("this needs a --config that lists cluster.nodes");
    }
    return config.cluster();
  }
}
