package org.soundtoll.config;

import java.nio.file.Path;
import org.soundtoll.search.SearchOptions;

/** The whole YAML file. Each section is the options record of the module that uses it. */
public record Configuration(
    // One section a line.
    CaptureOptions capture, EventOptions events, SearchOptions search) {

  public static Configuration defaults() {
    return new Configuration(
        // In the order above.
        CaptureOptions.defaults(), EventOptions.defaults(), SearchOptions.defaults());
  }

  /** Reads the file over the defaults. Relative paths in it start at the file's folder. */
  public static Configuration load(Path file) throws ConfigException {
    return YamlBinder.bind(file, Configuration.class, defaults());
  }
}
