package org.soundtoll.daemon.backup;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.Callable;
import org.soundtoll.config.ConfigException;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.cli.StateOptions;
import org.soundtoll.licensing.LedgerBackup;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.search.CatalogBackup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code soundtoll restore}. */
@Command(description = "Put back the ledger and the catalogue of a backup, while the daemon runs.")
public final class RestoreCommand implements Callable<Integer> {
  @Mixin private StateOptions state;
  @Mixin private Output output;

  @Parameters(paramLabel = "FOLDER", description = "What backup wrote.")
  private Path backup;

  @Option(
      names = "--replace",
      description = "Needed if the data directory has a ledger. A copy of that is kept beside it.")
  private boolean replace;

  @Override
  public Integer call() throws IOException, ConfigException {
    BackupCommand.requireOneMachine(state.configuration());
    Path data = state.dataDirectory();
    if (Files.exists(data.resolve(Licensing.FILE_NAME)) && !replace) {
      throw new IOException(
          data
              + " has a ledger, and what it booked since the backup would be undone. If that is meant, add --replace.");
    }
    Checksums.check(backup);
    Path replaced =
        data.resolve("replaced-" + Instant.now().toString().replaceAll("[-:.]", "") + ".db");
    boolean inPlace = LedgerBackup.restore(backup.resolve(Licensing.FILE_NAME), data, replaced);
    int tracks = CatalogBackup.restore(StateOptions.catalogFolder(backup), state.catalogFolder());
    if (Files.exists(replaced)) {
      Output.warn(
          "the former ledger is now " + replaced + ". Delete it when it is no longer needed");
    }
    if (!inPlace) {
      Output.warn("it was damaged, so a daemon that has it open must be started again");
    }
    output.result(
        "Restored the ledger and %d tracks from %s.".formatted(tracks, backup),
        json -> json.writeNumberField("tracks", tracks));
    return Failures.DONE;
  }
}
