package org.soundtoll.daemon.ledger;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.soundtoll.config.ConfigException;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.cli.StateOptions;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.licensing.LicensingOptions;
import picocli.CommandLine.Mixin;

/** A command that works on the open books. */
abstract class BooksCommand implements Callable<Integer> {
  @Mixin StateOptions state;
  @Mixin Output output;

  /** Returns the exit code. */
  abstract int run(Licensing licensing) throws IOException;

  /**
   * For a command that only reads: it shows true states without a daemon, and works on a full disk.
   */
  static void expireIfPossible(Licensing licensing) {
    try {
      licensing.offers().expire();
    } catch (IOException e) {
      Output.warn("offers that have expired still show as offered: " + e.getMessage());
    }
  }

  @Override
  public final Integer call() throws IOException, ConfigException {
    LicensingOptions options = state.configuration().licensing();
    try (Licensing licensing = Licensing.open(state.dataDirectory(), options)) {
      return run(licensing);
    }
  }
}
