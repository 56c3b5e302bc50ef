package org.soundtoll.licensing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** What tests of the ledger share: books in a folder of their own, and a clock that they move. */
abstract class Books {
  static final Instant CAPTURED = Instant.parse("2025-03-10T12:00:00Z");
  static final String SUBSCRIBERS =
      """
      id,name,email,ip,enrolled,auto_accept_cap
      s1,Subscriber One,one@example.net,192.0.2.1,yes,
      s2,Subscriber Two,two@example.net,"192.0.2.16/28 2001:db8:2::/48",yes,2.00
      s3,Subscriber Three,three@example.net,192.0.2.3,no,
      """;

  @TempDir Path folder;
  volatile Instant now = Instant.parse("2025-03-10T12:00:05Z");
  ReceiverPolicy receivers = ReceiverPolicy.ALL;
  MailOptions mail = MailOptions.defaults();
  WebhookOptions webhook = WebhookOptions.defaults();
  RadiusOptions radius = RadiusOptions.defaults();

  DatabaseOptions database = DatabaseOptions.defaults();

  private final AtomicLong flows = new AtomicLong();
  private final List<Licensing> opened = new ArrayList<>();
  private Licensing current;

  @BeforeEach
  void useTheDatabaseThatTheBuildAsksFor() throws Exception {
    if (Boolean.getBoolean("soundtoll.postgresql")) {
      database = PostgresServer.shared().emptyDatabase();
    }
  }

  /** The books, opened on first use with the settings of that moment. */
  Licensing books() throws IOException {
    if (current == null) {
      reopen()
          .tracks()
          .putAll(List.of(terms("a", 129), terms("b", 60), terms("c", 60), terms("free", 0)));
    }
    return current;
  }

  /** Opens the same books once more, as another process would. */
  Licensing reopen() throws IOException {
    PagesOptions pages = new PagesOptions(null, "https://music.example.net/", "Example Net");
    LicensingOptions options =
        new LicensingOptions(
            receivers, ChargingOptions.defaults(), mail, webhook, radius, pages, database);
    current = Licensing.open(folder, options, () -> now);
    opened.add(current);
    return current;
  }

  /** Goes behind the module's back. */
  void execute(String... statements) throws SQLException {
    try (Connection connection =
            database.isConfigured()
                ? PostgresServer.connect(database)
                : DriverManager.getConnection(
                    "jdbc:sqlite:" + folder.resolve(Licensing.FILE_NAME));
        Statement statement = connection.createStatement()) {
      for (String sql : statements) {
        statement.execute(sql);
      }
    }
  }

  @AfterEach
  void theBooksBalanceWhateverTheTestDid() throws IOException {
    try {
      if (current != null) {
        assertThat(current.ledger().verify()).isEmpty();
      }
    } finally {
      opened.forEach(Licensing::close);
    }
  }

  static Terms terms(String id, long cents) {
    return new Terms(
        id,
        "Title " + id,
        "Artist " + id,
        "XXA01250000" + id.length(),
        "Label",
        new Money(cents, "EUR"),
        "https://example.org/licence/" + id);
  }

  Subscribers.Import subscribers(String csv) throws IOException {
    return books()
        .subscribers()
        .importCsv(Files.writeString(folder.resolve("s.csv"), csv), null, false);
  }

  static Receiver receiver(String address) {
    return address.contains("@")
        ? new Receiver.Mailbox(address)
        : new Receiver.Host(address, 40_000);
  }

  Match match(String track, Instant at, double delivered, boolean accepted, Receiver... to) {
    long flow = flows.incrementAndGet();
    return new Match(
        at,
        flow,
        "1:flow" + flow,
        "http",
        track,
        List.of(to),
        delivered,
        accepted,
        0.02,
        "hot",
        "{}");
  }

  Verdict record(Match match) throws IOException {
    return books().record(match, Licensing.Notices.SEND);
  }

  Verdict transfer(String track, String address) throws IOException {
    return record(match(track, CAPTURED, 1, true, receiver(address)));
  }

  Charge offer(String track, String address) throws IOException {
    return transfer(track, address).notices().getFirst();
  }

  ChargeState answer(Charge charge, Offer.Answer answer) throws IOException {
    Offers offers = books().offers();
    return offers.answer(offers.token(charge), answer, "").orElseThrow().state();
  }

  List<Charge> charges() throws IOException {
    List<Charge> all = new ArrayList<>();
    books().ledger().forEachCharge(ChargeFilter.ALL, all::add);
    return all;
  }

  List<Usage> report(Reports.Period period, Reports.Basis basis) throws IOException {
    return books().reports().page(new Reports.Query(Days.ALL, period, basis, null), 0, 1000);
  }

  void pass(Duration time) {
    now = now.plus(time);
  }
}
