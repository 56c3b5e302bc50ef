package org.soundtoll.daemon.catalog;

import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.soundtoll.config.ConfigException;
import org.soundtoll.config.Configuration;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.cli.StateOptions;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.search.CatalogWriter;
import org.soundtoll.search.TrackStore;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code soundtoll catalog remove}. */
@Command(name = "remove", description = "Stop looking for tracks. Their charges stay.")
final class CatalogRemove implements Callable<Integer> {
  @Mixin private StateOptions state;
  @Mixin private Output output;

  @Parameters(arity = "1..*", paramLabel = "ID", description = "As 'catalog list' shows it.")
  private List<String> ids;

  @Override
  public Integer call() throws IOException, ConfigException {
    Configuration config = state.configuration();
    int exit = Failures.DONE;
    Set<String> removed = new LinkedHashSet<>();
    try (TrackStore catalog = StateOptions.openCatalog(state.dataDirectory(), config);
        Licensing licensing = Licensing.open(state.dataDirectory(), config.licensing())) {
      CatalogWriter writer = catalog.writer();
      for (String typed : ids) {
        String id = TypedId.spelling(typed, catalog);
        if (catalog.contains(id) || licensing.tracks().get(id).isPresent()) {
          writer.remove(id);
          removed.add(id);
        } else {
          Output.warn("no track has the id \"" + id + "\"");
          exit = Failures.FAILED;
        }
      }
      // In this order, an interruption leaves no terms for other audio to inherit under the id.
      licensing.tracks().removeAll(removed);
      writer.commit();
    }
    removed.forEach(id -> output.text("removed " + id));
    return exit;
  }
}
