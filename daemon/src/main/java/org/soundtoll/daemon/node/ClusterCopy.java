package org.soundtoll.daemon.node;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.IntConsumer;
import org.soundtoll.cluster.ClusterCatalog;
import org.soundtoll.cluster.ClusterOptions;
import org.soundtoll.config.ConfigException;
import org.soundtoll.config.Configuration;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.cli.Progress;
import org.soundtoll.daemon.cli.StateOptions;
import org.soundtoll.search.Catalog;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Copies every track between a data directory's own catalogue and the cluster's. */
abstract class ClusterCopy implements Callable<Integer> {
  @Mixin private StateOptions state;
  @Mixin private Output output;

  private int copied;

  /** {@code soundtoll cluster load}. */
  @Command(name = "load", description = "Put the catalogue of a data directory into the cluster.")
  static final class Load extends ClusterCopy {
    @Override
    void copy(Catalog local, Path folder, ClusterCatalog cluster) throws IOException {
      if (local.size() == 0) {
        throw new IOException(folder + " holds no tracks to load");
      }
      try (Progress progress = new Progress("Loading", local.size())) {
        cluster.load(local, advancing(progress));
      }
    }
  }

  /** {@code soundtoll cluster save}. */
  @Command(
      name = "save",
      description = "Copy the cluster's catalogue into a new data directory, to back up or audit.")
  static final class Save extends ClusterCopy {
    @Override
    void copy(Catalog local, Path folder, ClusterCatalog cluster) throws IOException {
      if (local.size() > 0) {
        throw new IOException(folder + " holds tracks already. Save into a new data directory.");
      }
      try (Progress progress = new Progress("Saving", cluster.size())) {
        cluster.copyTo(local.writer(), advancing(progress));
      }
    }
  }

  abstract void copy(Catalog local, Path folder, ClusterCatalog cluster) throws IOException;

  IntConsumer advancing(Progress progress) {
    return soFar -> {
      progress.advance(soFar - copied);
      copied = soFar;
    };
  }

  @Override
  public Integer call() throws IOException, ConfigException {
    Configuration config = state.configuration();
    ClusterOptions options = ClusterCommand.required(config);
    Path folder = StateOptions.catalogFolder(state.dataDirectory());
    try (Catalog local = Catalog.open(folder, config.search());
        ClusterCatalog cluster = new ClusterCatalog(options)) {
      copy(local, folder, cluster);
      int total = cluster.size();
      output.result(
          "Tracks copied: " + copied + ". Tracks in the cluster: " + total + ".",
          json -> {
            json.writeNumberField("copied", copied);
            json.writeNumberField("cluster_tracks", total);
          });
    }
    return Failures.DONE;
  }
}
