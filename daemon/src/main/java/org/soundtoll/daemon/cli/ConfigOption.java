package org.soundtoll.daemon.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.soundtoll.config.ConfigException;
import org.soundtoll.config.Configuration;
import picocli.CommandLine.Option;

/** {@code --config}, which every command takes. */
public class ConfigOption {
  @Option(names = "--config", paramLabel = "FILE", description = "The YAML configuration.")
  private @Nullable Path file;

  public @Nullable Path configFile() {
    return file;
  }

  /** Reads the file anew, or gives the defaults when there is none. */
  public Configuration configuration() throws ConfigException {
    return file == null ? Configuration.defaults() : Configuration.load(file);
  }
}
