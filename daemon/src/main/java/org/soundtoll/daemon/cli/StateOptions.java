package org.soundtoll.daemon.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.soundtoll.cluster.ClusterCatalog;
import org.soundtoll.config.ConfigException;
import org.soundtoll.config.Configuration;
import org.soundtoll.search.Catalog;
import org.soundtoll.search.TrackStore;
import picocli.CommandLine.Option;

/** {@code --data} and {@code --config}, for commands that work on an appliance's state. */
public final class StateOptions extends ConfigOption {
  @Option(
      names = "--data",
      required = true,
      paramLabel = "DIR",
      description = "All the state of one appliance. Created when missing.")
  private Path directory;

  /** The data directory, created if need be. */
  public Path dataDirectory() throws IOException {
    return Files.isDirectory(directory) ? directory : Files.createDirectories(directory);
  }

  /** For the commands that read a catalogue's files, which a cluster has no one copy of. */
  public Path catalogFolder() throws IOException, ConfigException {
    if (configuration().cluster().isConfigured()) {
      throw new ConfigException(
          "this works on one machine's catalogue, and the configuration lists cluster.nodes."
              + " Copy the cluster's with 'soundtoll cluster save', and leave --config out.");
    }
    return catalogFolder(dataDirectory());
  }

  /** The cluster's catalogue when one is configured, and otherwise the data directory's. */
  public static TrackStore openCatalog(Path dataDirectory, Configuration config)
      throws IOException {
    return config.cluster().isConfigured()
        ? new ClusterCatalog(config.cluster())
        : Catalog.open(catalogFolder(dataDirectory), config.search());
  }

  /** Where a data directory keeps its fingerprints. */
  public static Path catalogFolder(Path dataDirectory) {
    return dataDirectory.resolve("catalog");
  }
}
