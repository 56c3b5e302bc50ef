package org.soundtoll.daemon.catalog;

import java.io.IOException;
import org.soundtoll.config.ConfigException;
import org.soundtoll.config.Configuration;
import org.soundtoll.daemon.cli.StateOptions;
import org.soundtoll.search.Catalog;

/** The catalogue, for the commands that compare its tracks with each other. */
final class LocalCatalog {
  private LocalCatalog() {}

  static Catalog open(StateOptions state) throws IOException, ConfigException {
    Configuration config = state.configuration();
    if (config.cluster().isConfigured()) {
      throw new IOException(
          "this command needs a catalogue on one machine, and the configuration names a cluster");
    }
    return Catalog.open(state.catalogFolder(), config.search());
  }
}
