package org.soundtoll.licensing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.soundtoll.licensing.Offer.Answer.ACCEPT;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.soundtoll.licensing.Reports.Basis;
import org.soundtoll.licensing.Reports.Period;

class ReportsTest extends Books {
  @Test
  void currenciesAreNeverAddedTogether() throws IOException {
    answer(offer("a", "192.0.2.1"), ACCEPT);
    answer(offer("a", "192.0.2.2"), ACCEPT);
    offer("a", "192.0.2.3");
    Terms a = terms("a", 0);
    books()
        .tracks()
        .putAll(
            List.of(
                new Terms(
                    "a", a.title(), a.artist(), a.isrc(), "Label", new Money(150, "JPY"), "")));
    answer(offer("a", "192.0.2.4"), ACCEPT);

    assertThat(report(Period.ALL, Basis.TRANSFER))
        .extracting(Usage::notices, usage -> usage.count(ChargeState.OFFERED), Usage::owed)
        .containsExactly(
            tuple(3L, 1L, new Money(258, "EUR")), tuple(1L, 0L, new Money(150, "JPY")));
    assertThat(books().ledger().totals())
        .extracting(total -> total.state() + " " + total.amount())
        .containsExactly("accepted 2.58 EUR", "offered 1.29 EUR", "accepted 150 JPY");
  }

  @Test
  void aRefundChangesItsTransfersMonthButNoMonthAsBooked() throws IOException {
    Charge charge = offer("a", "192.0.2.1");
    answer(charge, ACCEPT);
    Usage march = report(Period.MONTH, Basis.BOOKING).getFirst();
    pass(Duration.ofDays(25));
    books().offers().settle(charge.id(), Offers.Ruling.CANCEL, "");

    assertThat(report(Period.MONTH, Basis.TRANSFER))
        .extracting(Usage::period, usage -> usage.owed().minor())
        .containsExactly(tuple("2025-03", 0L));
    assertThat(report(Period.MONTH, Basis.BOOKING))
        .startsWith(march)
        .extracting(Usage::period, usage -> usage.owed().minor())
        .containsExactly(tuple("2025-03", 129L), tuple("2025-04", -129L));
  }

  @Test
  void periodsAndFiltersCutAtMidnightInUtc() throws IOException {
    record(match("a", Instant.parse("2024-12-31T23:59:59Z"), 1, true, receiver("192.0.2.1")));
    record(match("a", Instant.parse("2025-03-31T23:59:59Z"), 1, true, receiver("192.0.2.2")));
    record(match("a", Instant.parse("2025-04-01T00:00:00Z"), 1, true, receiver("192.0.2.3")));
    Days first = new Days(LocalDate.of(2025, 1, 1), LocalDate.of(2025, 3, 31));
    Reports reports = books().reports();

    assertThat(report(Period.QUARTER, Basis.TRANSFER))
        .extracting(Usage::period)
        .containsExactly("2024-Q4", "2025-Q1", "2025-Q2");
    assertThat(report(Period.YEAR, Basis.TRANSFER))
        .extracting(Usage::notices)
        .containsExactly(1L, 2L);
    assertThat(reports.page(new Reports.Query(first, Period.DAY, Basis.TRANSFER, "Label"), 0, 9))
        .extracting(Usage::period)
        .containsExactly("2025-03-31");
    assertThat(reports.page(new Reports.Query(first, Period.DAY, Basis.TRANSFER, "Other"), 0, 9))
        .isEmpty();
  }

  @Test
  void noCellBecomesAFormulaWhicheverSeparatorTheSpreadsheetExpects() throws IOException {
    Terms marked =
        new Terms("=id", "+1;=2+3", " @SUM(A1)", "", "-2\t=3", new Money(100, "EUR"), "");
    books().tracks().putAll(List.of(marked));
    Charge charge = offer("=id", "=one@example.net");
    answer(charge, ACCEPT);
    books().offers().settle(charge.id(), Offers.Ruling.CANCEL, "=1+1");
    StringBuilder ledger = new StringBuilder();
    StringBuilder report = new StringBuilder();
    books().ledger().writeCsv(Days.ALL, ledger);
    books()
        .reports()
        .writeCsv(new Reports.Query(Days.ALL, Period.ALL, Basis.TRANSFER, null), report);

    assertThat(ledger + "" + report).doesNotContainPattern("[,;\\t\\n][\" ]*([=+@]|-2)");
    assertThat(report).doesNotContain("example.net");
    List<CSVRecord> rows =
        CSVParser.parse(ledger.toString(), CSVFormat.RFC4180.builder().setHeader().get())
            .getRecords();
    assertThat(rows).extracting(row -> row.get("owed_minor")).containsExactly("0", "100", "-100");
    assertThat(rows.getLast().get("remark")).isEqualTo("'=1+1");
  }

  @Test
  void pagesOfChargesJoinUpAndFiltersFindEitherNameOfAReceiver() throws IOException {
    subscribers(SUBSCRIBERS);
    List<Charge> made =
        List.of(offer("a", "192.0.2.1"), offer("b", "one@example.net"), offer("a", "203.0.113.1"));
    Ledger ledger = books().ledger();

    assertThat(ledger.charges(ChargeFilter.ALL, null, 2)).containsExactly(made.get(2), made.get(1));
    assertThat(ledger.charges(ChargeFilter.ALL, made.get(1).id(), 2)).containsExactly(made.get(0));
    assertThat(ledger.charges(new ChargeFilter(null, "s1", null, Days.ALL), null, 9)).hasSize(2);
    assertThat(
            ledger.charges(
                new ChargeFilter(ChargeState.OFFERED, "192.0.2.1", "a", Days.ALL), null, 9))
        .containsExactly(made.get(0));
  }

  @Test
  void tracksAreFoundWhateverTheCaseAndAccentsInSmallAndLargeCatalogues() throws IOException {
    Terms song =
        new Terms("x_1", "Café 100% Noir", "Ünit", "GBABC2400001", "", new Money(1, "EUR"), "");
    Tracks tracks = books().tracks();
    tracks.putAll(List.of(song));

    for (String text : List.of("cafe", "UNIT", "gb-abc-24-00001", "x_")) {
      assertThat(tracks.search(text, "", 9)).containsExactly(song);
      assertThat(tracks.search(text, "", 9, 0)).containsExactly(song);
    }
    assertThat(tracks.search("%", "", 9)).containsExactly(song);
    assertThat(tracks.search("", "b", 2)).extracting(Terms::trackId).containsExactly("c", "free");
    assertThat(tracks.count()).isEqualTo(5);
  }
}
