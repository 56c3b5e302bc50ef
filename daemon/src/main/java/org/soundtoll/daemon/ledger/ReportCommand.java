package org.soundtoll.daemon.ledger;

import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.licensing.ChargeState;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.licensing.Money;
import org.soundtoll.licensing.Reports;
import org.soundtoll.licensing.Usage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code report}. */
@Command(
    description = "Reports usage and amounts by rights holder, ISRC and period. Names no receiver.")
public final class ReportCommand extends BooksCommand {
  private static final String LINE = "%-10s  %-24s  %-12s  %8s  %8s  %14s  %s";

  @Mixin private DayRange range;
  @Mixin private CsvOutput csvOutput;

  @Option(
      names = "--period",
      paramLabel = "LENGTH",
      description = "day, month (the default), quarter, year or all.")
  private Reports.Period period = Reports.Period.MONTH;

  @Option(
      names = "--basis",
      paramLabel = "BASIS",
      description =
          "transfer (the default) counts a charge on the day of its transfer. booking counts each"
              + " entry on the day it was written, so a past period never changes.")
  private Reports.Basis basis = Reports.Basis.TRANSFER;

  @Option(names = "--rights-holder", paramLabel = "NAME", description = "Only this rights holder.")
  private @Nullable String rightsHolder;

  @Option(names = "--csv", description = "Print CSV, unless --json is given.")
  private boolean csv;

  private final Map<String, Long> owedByCurrency = new TreeMap<>();

  @Override
  int run(Licensing licensing) throws IOException {
    Reports.Query query = new Reports.Query(range.days(), period, basis, rightsHolder);
    expireIfPossible(licensing);
    if (csv && !output.isJson()) {
      csvOutput.print(out -> licensing.reports().writeCsv(query, out));
      return Failures.DONE;
    }
    licensing.reports().forEach(query, this::print);
    if (owedByCurrency.isEmpty()) {
      output.text("No usage.");
    }
    owedByCurrency.forEach(
        (currency, minor) ->
            output.text(
                LINE.formatted("Total", "", "", "", "", new Money(minor, currency), "").strip()));
    return Failures.DONE;
  }

  private void print(Usage usage) {
    if (owedByCurrency.isEmpty()) {
      output.text(
          LINE.formatted(
              "PERIOD", "RIGHTS HOLDER", "ISRC", "NOTICES", "ACCEPTED", "AMOUNT", "TRACK"));
    }
    owedByCurrency.merge(usage.owed().currency(), usage.owed().minor(), Long::sum);
    output.result(
        LINE.formatted(
            usage.period(),
            usage.rightsHolder(),
            usage.isrc(),
            usage.notices(),
            usage.count(ChargeState.ACCEPTED),
            usage.owed(),
            usage.title().isEmpty() ? usage.trackId() : usage.title()),
        json -> LedgerJson.usage(json, usage));
  }
}
