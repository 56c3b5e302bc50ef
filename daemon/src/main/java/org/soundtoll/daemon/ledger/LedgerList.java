package org.soundtoll.daemon.ledger;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.licensing.Charge;
import org.soundtoll.licensing.ChargeFilter;
import org.soundtoll.licensing.ChargeState;
import org.soundtoll.licensing.Licensing;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "list", description = "Lists charges, offered or settled, oldest first.")
final class LedgerList extends BooksCommand {
  private static final String LINE = "%7s  %-10s  %-9s  %12s  %-28s  %s";

  @Option(
      names = "--state",
      paramLabel = "STATE",
      description = "Only one of: ${COMPLETION-CANDIDATES}.")
  private @Nullable ChargeState only;

  @Option(
      names = "--receiver",
      paramLabel = "WHO",
      description = "A subscriber's id, a mail address or an IP address.")
  private @Nullable String receiver;

  @Option(names = "--track", paramLabel = "ID", description = "Only this track.")
  private @Nullable String track;

  @Mixin private DayRange range;

  private long listed;

  @Override
  int run(Licensing licensing) throws IOException {
    expireIfPossible(licensing);
    licensing
        .ledger()
        .forEachCharge(new ChargeFilter(only, receiver, track, range.days()), this::print);
    if (listed == 0) {
      output.text("No charges.");
    }
    return Failures.DONE;
  }

  private void print(Charge charge) {
    if (listed++ == 0) {
      output.text(LINE.formatted("ID", "DAY", "STATE", "AMOUNT", "RECEIVER", "TRACK"));
    }
    output.result(output.isJson() ? "" : line(charge), json -> LedgerJson.charge(json, charge));
  }

  private static String line(Charge charge) {
    return LINE.formatted(
        charge.id(),
        charge.day(),
        charge.state(),
        charge.amount(),
        charge.receiver(),
        charge.terms().trackId());
  }
}
