package org.soundtoll.daemon.catalog;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.soundtoll.config.ConfigException;
import org.soundtoll.config.Configuration;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.cli.StateOptions;
import org.soundtoll.daemon.ledger.LedgerJson;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.licensing.Terms;
import org.soundtoll.search.TrackStore;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code soundtoll catalog list}. */
@Command(name = "list", description = "List the tracks and their terms.")
final class CatalogList implements Callable<Integer> {
  @Mixin private StateOptions state;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException, ConfigException {
    Configuration config = state.configuration();
    try (TrackStore catalog = StateOptions.openCatalog(state.dataDirectory(), config);
        Licensing licensing = Licensing.open(state.dataDirectory(), config.licensing())) {
      licensing
          .tracks()
          .forEach(
              terms -> {
                // An interrupted command can leave terms that have no fingerprint.
                if (catalog.contains(terms.trackId())) {
                  output.result(line(terms), json -> LedgerJson.terms(json, terms));
                }
              });
      if (catalog.size() == 0) {
        output.text("The catalogue is empty. Fill it with 'soundtoll catalog add'.");
      }
    }
    return Failures.DONE;
  }

  static String line(Terms terms) {
    String title = terms.title().isEmpty() ? "" : "  \"" + terms.title() + "\"";
    String artist = terms.artist().isEmpty() ? "" : " by " + terms.artist();
    return String.format("%12s  %s%s%s", terms.price(), terms.trackId(), title, artist)
        .replace('\n', ' ');
  }
}
