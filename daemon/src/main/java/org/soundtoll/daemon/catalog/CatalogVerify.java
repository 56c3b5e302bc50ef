package org.soundtoll.daemon.catalog;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.soundtoll.config.ConfigException;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.cli.StateOptions;
import org.soundtoll.search.CatalogRepair;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code soundtoll catalog verify}. */
@Command(name = "verify", description = "Test every checksum of the fingerprints and their index.")
final class CatalogVerify implements Callable<Integer> {
  @Mixin private StateOptions state;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException, ConfigException {
    state.configuration();
    List<String> findings = CatalogRepair.verify(state.catalogFolder());
    for (String finding : findings) {
      output.result(finding, json -> json.writeStringField("damage", finding));
    }
    if (findings.isEmpty()) {
      output.text("The catalogue is intact.");
      return Failures.DONE;
    }
    Output.warn("the catalogue is damaged. Run 'soundtoll catalog rebuild' to repair it.");
    return Failures.FAILED;
  }
}
