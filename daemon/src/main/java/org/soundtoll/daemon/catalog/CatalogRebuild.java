package org.soundtoll.daemon.catalog;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.soundtoll.config.ConfigException;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.cli.StateOptions;
import org.soundtoll.search.CatalogRepair;
import org.soundtoll.search.SearchOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code soundtoll catalog rebuild}. */
@Command(
    name = "rebuild",
    description = "Make the index anew from the stored fingerprints, by today's settings.")
final class CatalogRebuild implements Callable<Integer> {
  @Mixin private StateOptions state;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException, ConfigException {
    SearchOptions options = state.configuration().search();
    CatalogRepair.Rebuilt rebuilt = CatalogRepair.rebuild(state.catalogFolder(), options);
    rebuilt.losses().forEach(Output::warn);
    output.result(
        "Rebuilt. Tracks in the catalogue: " + rebuilt.tracks(),
        json -> json.writeNumberField("tracks", rebuilt.tracks()));
    return rebuilt.losses().isEmpty() ? Failures.DONE : Failures.FAILED;
  }
}
