package org.soundtoll.daemon.backup;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.soundtoll.config.ConfigException;
import org.soundtoll.config.Configuration;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.cli.StateOptions;
import org.soundtoll.licensing.LedgerBackup;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.search.CatalogBackup;
import org.soundtoll.search.CatalogRepair;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code soundtoll backup}. */
@Command(description = "Copy the ledger and the catalogue to a new folder, while the daemon runs.")
public final class BackupCommand implements Callable<Integer> {
  @Mixin private StateOptions state;
  @Mixin private Output output;

  @Parameters(paramLabel = "FOLDER", description = "Must be new, or empty.")
  private Path backup;

  @Override
  public Integer call() throws IOException, ConfigException {
    requireOneMachine(state.configuration());
    Path data = state.dataDirectory();
    if (!Files.exists(data.resolve(Licensing.FILE_NAME))) {
      throw new IOException(data + ": there is no ledger here, so nothing to back up");
    }
    Files.createDirectories(backup);
    try (Stream<Path> present = Files.list(backup)) {
      if (present.findAny().isPresent()) {
        throw new IOException(backup + ": not empty. Each backup needs a folder of its own");
      }
    }
    int tracks;
    try {
      // In this order, a track that is being added has its terms if it has its fingerprint.
      tracks = CatalogBackup.save(state.catalogFolder(), StateOptions.catalogFolder(backup));
      List<String> damage = CatalogRepair.verify(StateOptions.catalogFolder(backup));
      if (!damage.isEmpty()) {
        throw new IOException(
            "nothing was saved, since the catalogue is damaged. Run 'soundtoll catalog verify'.");
      }
      LedgerBackup.save(data, backup.resolve(Licensing.FILE_NAME));
      Checksums.write(backup);
    } catch (IOException e) {
      FileUtils.cleanDirectory(backup.toFile());
      throw e;
    }
    output.result(
        "Saved the ledger and %d tracks to %s.".formatted(tracks, backup),
        json -> json.writeNumberField("tracks", tracks));
    return Failures.DONE;
  }

  static void requireOneMachine(Configuration config) throws ConfigException {
    if (config.database().isConfigured() || config.cluster().isConfigured()) {
      throw new ConfigException(
          "this is for what a data directory holds. Back up a PostgreSQL ledger with pg_dump, a"
              + " cluster's catalogue with 'soundtoll cluster save', and the rest without --config.");
    }
  }
}
