package org.soundtoll.daemon.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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

  public Path catalogFolder() throws IOException {
    return catalogFolder(dataDirectory());
  }

  /** Where a data directory keeps its fingerprints. */
  public static Path catalogFolder(Path dataDirectory) {
    return dataDirectory.resolve("catalog");
  }
}
