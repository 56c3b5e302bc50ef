package org.soundtoll.daemon.web;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.commons.io.output.ProxyWriter;
import org.apache.commons.io.output.StringBuilderWriter;
import org.soundtoll.daemon.ledger.LedgerJson;
import org.soundtoll.licensing.ChargeState;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.licensing.Reports;
import org.soundtoll.licensing.Usage;

/** Usage by rights holder. */
record ReportsSection(Licensing licensing) implements Section {
  private static final Schema USAGE =
      Schema.of("period rights_holder isrc notices:integer amount_minor:integer currency")
          .and(Request.choices(ChargeState.class).replace("|", ":integer ") + ":integer")
          .object("track", Schema.of("id title artist"));

  /**
   * The answer is made in the memory of the process that captures, at up to 8 bytes a character.
   */
  private static final long MAX_CSV_CHARS =
      Math.min(100_000_000, Runtime.getRuntime().maxMemory() / 32);

  private record Row(long number, Usage usage) {}

  @Override
  public Page page() {
    return new Page(
        "reports", "Reports", "Usage and amounts for rights holders. No receiver is named.");
  }

  @Override
  public List<Route> routes() {
    return List.of(
        filtered("/api/report", "Usage by period, rights holder and ISRC.")
            .pages(
                USAGE, (json, row) -> LedgerJson.usage(json, row.usage), Row::number, this::list),
        filtered("/api/report.csv", "The whole report, for a spreadsheet.")
            .returns(null, this::csv));
  }

  private static Route.Call filtered(String path, String summary) {
    return ChargesSection.withDays(Route.get(path, summary))
        .query("period", Request.choices(Reports.Period.class), "Default: month.")
        .query("basis", Request.choices(Reports.Basis.class), "Default: transfer.")
        .query("rights_holder", "string", "The whole name.");
  }

  private static Reports.Query query(Request request) {
    return new Reports.Query(
        ChargesSection.days(request),
        Objects.requireNonNullElse(
            request.choice("period", Reports.Period.class), Reports.Period.MONTH),
        Objects.requireNonNullElse(
            request.choice("basis", Reports.Basis.class), Reports.Basis.TRANSFER),
        request.optional("rights_holder"));
  }

  private List<Row> list(Request request, int limit) throws IOException {
    long skipped = Objects.requireNonNullElse(request.number("after"), 0L);
    List<Row> rows = new ArrayList<>();
    for (Usage usage : licensing.reports().page(query(request), skipped, limit)) {
      rows.add(new Row(skipped + rows.size() + 1, usage));
    }
    return rows;
  }

  private Response csv(Request request) throws IOException {
    StringBuilder text = new StringBuilder("\ufeff");
    Writer bounded =
        new ProxyWriter(new StringBuilderWriter(text)) {
          @Override
          protected void beforeWrite(int length) {
            if (text.length() > MAX_CSV_CHARS) {
              throw new Refusal(
                  400, "the report is too large. Narrow it, or use 'soundtoll report --csv'");
            }
          }
        };
    licensing.reports().writeCsv(query(request), bounded);
    return Response.text(200, "text/csv", text.toString())
        .with("Content-Disposition", "attachment; filename=report.csv");
  }
}
