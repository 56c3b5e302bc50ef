package org.soundtoll.daemon.ledger;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.Callable;
import org.soundtoll.config.ConfigException;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.cli.StateOptions;
import org.soundtoll.licensing.DatabaseOptions;
import org.soundtoll.licensing.LedgerMove;
import org.soundtoll.licensing.Licensing;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code ledger move}. */
@Command(name = "move", description = "Moves the whole ledger from its file to database.url.")
final class LedgerMoveCommand implements Callable<Integer> {
  @Mixin private StateOptions state;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException, ConfigException {
    DatabaseOptions database = state.configuration().database();
    if (!database.isConfigured()) {
      throw new ConfigException("this needs a --config with database.url");
    }
    for (Map.Entry<String, Long> table :
        LedgerMove.move(state.dataDirectory(), database).entrySet()) {
      output.result(
          "%12d  %s".formatted(table.getValue(), table.getKey()),
          json -> {
            json.writeStringField("table", table.getKey());
            json.writeNumberField("rows", table.getValue());
          });
    }
    output.text(
        "Moved. %s now refuses changes. It names receivers, so delete it when all is well."
            .formatted(state.dataDirectory().resolve(Licensing.FILE_NAME)));
    return Failures.DONE;
  }
}
