package org.soundtoll.daemon.ledger;

import java.io.IOException;
import java.util.List;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.licensing.Charge;
import org.soundtoll.licensing.Days;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.licensing.Offers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code ledger}. */
@Command(
    description = "Lists, exports, settles and checks charges.",
    subcommands = {
      LedgerList.class,
      LedgerCommand.Export.class,
      LedgerCommand.Settle.class,
      LedgerCommand.Verify.class,
      LedgerCommand.Tidy.class,
      LedgerMoveCommand.class
    })
public final class LedgerCommand {
  @Command(
      name = "export",
      description = "Prints every entry as CSV or JSON, by the day on which it was written.")
  static final class Export extends BooksCommand {
    @Mixin private DayRange range;
    @Mixin private CsvOutput csv;

    @Override
    int run(Licensing licensing) throws IOException {
      Days days = range.days();
      expireIfPossible(licensing);
      if (output.isJson()) {
        licensing
            .ledger()
            .forEachLine(days, line -> output.result("", json -> LedgerJson.line(json, line)));
      } else {
        csv.print(out -> licensing.ledger().writeCsv(days, out));
      }
      return Failures.DONE;
    }
  }

  @Command(name = "settle", description = "Cancels a charge, or rejects its dispute.")
  static final class Settle extends BooksCommand {
    @Parameters(index = "0", paramLabel = "ID", description = "The charge.")
    private long id;

    @Parameters(
        index = "1",
        paramLabel = "RULING",
        description = "cancel withdraws and refunds it. reinstate puts it back as it was.")
    private Offers.Ruling ruling;

    @Option(names = "--remark", paramLabel = "TEXT", description = "The reason, for the receiver.")
    private String remark = "";

    @Override
    int run(Licensing licensing) throws IOException {
      Charge charge = licensing.offers().settle(id, ruling, remark);
      output.result(
          "Charge " + id + " is now " + charge.state() + ".",
          json -> LedgerJson.charge(json, charge));
      return Failures.DONE;
    }
  }

  @Command(name = "verify", description = "Checks the file, and that the books balance.")
  static final class Verify extends BooksCommand {
    @Override
    int run(Licensing licensing) throws IOException {
      List<String> findings = licensing.ledger().verify();
      findings.forEach(Output::warn);
      output.result(
          findings.isEmpty()
              ? "The ledger is intact, and its books balance."
              : "The ledger is damaged. Restore it from a backup.",
          json -> json.writeBooleanField("intact", findings.isEmpty()));
      return findings.isEmpty() ? Failures.DONE : Failures.FAILED;
    }
  }

  @Command(
      name = "tidy",
      description = "Expires offers and applies the retention period, as run does every minute.")
  static final class Tidy extends BooksCommand {
    @Override
    int run(Licensing licensing) throws IOException {
      long expired = licensing.offers().expire();
      // The default period may be far shorter than the one that the daemon runs with.
      boolean configured = state.configFile() != null;
      long forgotten = configured ? licensing.personalData().applyRetention() : 0;
      if (!configured) {
        Output.warn("without --config, which gives the retention period, nothing is forgotten");
      }
      output.result(
          "Offers expired: %d. Charges past the retention period: %d."
              .formatted(expired, forgotten),
          json -> {
            json.writeNumberField("expired", expired);
            json.writeNumberField("forgotten", forgotten);
          });
      return Failures.DONE;
    }
  }
}
