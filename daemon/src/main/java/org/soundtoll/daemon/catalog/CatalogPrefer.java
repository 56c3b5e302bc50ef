package org.soundtoll.daemon.catalog;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.soundtoll.config.ConfigException;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.cli.StateOptions;
import org.soundtoll.search.Catalog;
import org.soundtoll.search.CatalogAudit;
import org.soundtoll.search.CatalogWriter;
import org.soundtoll.search.TrackStore;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code soundtoll catalog prefer}. */
@Command(
    name = "prefer",
    description = "Mark the track to charge among those that share its audio.")
final class CatalogPrefer implements Callable<Integer> {
  @Mixin private StateOptions state;
  @Mixin private Output output;

  @Parameters(paramLabel = "ID", description = "As 'catalog audit' shows it.")
  private String typedId;

  @Option(names = "--undo", description = "Take the mark away.")
  private boolean undo;

  @Override
  public Integer call() throws IOException, ConfigException {
    try (TrackStore catalog =
        StateOptions.openCatalog(state.dataDirectory(), state.configuration())) {
      String id = TypedId.resolve(typedId, catalog);
      if (!undo && catalog instanceof Catalog local) {
        List<String> unmarked = new CatalogAudit(local).prefer(id);
        print(id, true);
        unmarked.forEach(other -> print(other, false));
      } else {
        // A cluster cannot be audited, so there the marks of the track's rivals stay.
        CatalogWriter writer = catalog.writer();
        writer.setPreferred(id, !undo);
        writer.commit();
        print(id, !undo);
      }
    }
    return Failures.DONE;
  }

  private void print(String id, boolean preferred) {
    output.result(
        id + (preferred ? " is charged where its audio is ambiguous." : " is no longer preferred."),
        json -> {
          json.writeStringField("id", id);
          json.writeBooleanField("preferred", preferred);
        });
  }
}
