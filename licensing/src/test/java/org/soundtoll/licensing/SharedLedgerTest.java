package org.soundtoll.licensing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * What only a ledger on PostgreSQL does. The build also runs the other tests of the books on it.
 */
@Tag("sqlite")
class SharedLedgerTest extends Books {
  private static Match seen(String track, Receiver receiver, Instant at) {
    return new Match(at, 1, "1:a", "http", track, List.of(receiver), 1, true, 0.02, "cold", "{}");
  }

  private static List<Charge> charges(Licensing books) throws IOException {
    List<Charge> charges = new ArrayList<>();
    books.ledger().forEachLine(Days.ALL, line -> charges.add(line.charge()));
    return charges;
  }

  @Test
  void sensorsThatSeeTheSameTransfersAtOnceMakeOneChargeAndOneMessageForEach() throws Exception {
    database = PostgresServer.shared().emptyDatabase();
    webhook = new WebhookOptions("http://127.0.0.1:9/", null, "UNUSED", null, "urn:test");
    books();
    List<Callable<Integer>> sensors = new ArrayList<>();
    for (int sensor = 0; sensor < 4; sensor++) {
      Licensing own = reopen();
      Instant ownClock = CAPTURED.plusMillis(sensor);
      sensors.add(
          () -> {
            int notices = 0;
            for (int host = 1; host <= 25; host++) {
              Match match = seen("a", new Receiver.Host("192.0.2." + host, 80), ownClock);
              notices += own.record(match, Licensing.Notices.SEND).notices().size();
            }
            return notices;
          });
    }
    int notices = 0;
    try (ExecutorService threads = Executors.newCachedThreadPool()) {
      for (Future<Integer> sensor : threads.invokeAll(sensors)) {
        notices += sensor.get();
      }
    }
    assertThat(notices).isEqualTo(25);
    assertThat(charges(books())).hasSize(25);
    assertThat(books().outbox().count(Outbox.Channel.WEBHOOK, Outbox.State.PENDING)).isEqualTo(25);
  }

  @Test
  void withAnAuthorityTheServersCertificateMustBeItsAndNameTheHost() throws Exception {
    PostgresServer server = new PostgresServer(true);
    DatabaseOptions plain = server.emptyDatabase();
    Path authority = server.certificate();
    database = new DatabaseOptions(plain.url(), plain.passwordFile(), null, authority);
    assertThat(charges(reopen())).isEmpty();

    String otherName = plain.url().replace("127.0.0.1", "localhost");
    database = new DatabaseOptions(otherName, plain.passwordFile(), null, authority);
    assertThatThrownBy(() -> charges(reopen())).hasMessageContaining("could not be verified");

    Path publicAuthorities = Path.of("/etc/ssl/certs/ca-certificates.crt");
    database = new DatabaseOptions(plain.url(), plain.passwordFile(), null, publicAuthorities);
    assertThatThrownBy(() -> charges(reopen())).hasMessageContaining("SSL error");
  }

  @Test
  void aMoveTakesEverythingAlongAndLeavesAFileThatRefusesChanges() throws Exception {
    subscribers(SUBSCRIBERS);
    Charge first = offer("a", "192.0.2.1");
    offer("b", "192.0.2.17");
    for (int host = 0; host < 520; host++) {
      offer("c", "2001:db8:7:" + host + "::1");
    }
    Licensing onFile = books();
    String link = onFile.offers().token(first);
    List<Charge> before = charges(onFile);

    database = PostgresServer.shared().emptyDatabase();
    assertThatThrownBy(this::reopen).hasMessageContaining("soundtoll ledger move");
    assertThat(LedgerMove.move(folder, database)).containsEntry("charge", 522L);
    Licensing moved = reopen();

    assertThat(charges(moved)).isEqualTo(before);
    assertThat(moved.tracks().count()).isEqualTo(4);
    assertThat(moved.offers().token(first)).as("links in sent mail still work").isEqualTo(link);
    Match repeat = seen("a", new Receiver.Host("192.0.2.1", 80), CAPTURED);
    assertThat(moved.record(repeat, Licensing.Notices.SEND).outcomes())
        .containsExactly(Outcome.REPEAT);
    assertThat(offer("b", "192.0.2.1").id()).isEqualTo(523);
    Match late = seen("c", new Receiver.Host("192.0.2.1", 80), CAPTURED);
    assertThatThrownBy(() -> onFile.record(late, Licensing.Notices.SEND))
        .hasMessageContaining("has moved to PostgreSQL");
    assertThatThrownBy(() -> LedgerMove.move(folder, database))
        .hasMessageContaining("moved already");
  }

  @Test
  void aMoveIntoADatabaseThatIsInUseChangesNeitherSide() throws Exception {
    DatabaseOptions used = PostgresServer.shared().emptyDatabase();
    database = used;
    Licensing other = books();
    database = DatabaseOptions.defaults();
    reopen().tracks().putAll(List.of(terms("own", 1)));

    assertThatThrownBy(() -> LedgerMove.move(folder, used)).hasMessageContaining("only an empty");
    assertThat(other.tracks().count()).isEqualTo(4);
    assertThat(offer("own", "192.0.2.1").id()).isEqualTo(1);
  }

  @Test
  void whileTheDatabaseIsAwayNothingIsChargedAndAfterwardsTheSameBooksGoOn() throws Exception {
    PostgresServer server = PostgresServer.shared();
    database = server.emptyDatabase();
    offer("a", "192.0.2.1");
    Licensing idleMeanwhile = books();
    reopen();
    server.stop();
    try {
      assertThatThrownBy(() -> offer("b", "192.0.2.1"))
          .isInstanceOf(IOException.class)
          .hasMessageContaining("the database is out of reach");
    } finally {
      server.start();
    }
    offer("b", "192.0.2.1");
    assertThat(charges(idleMeanwhile)).hasSize(2);
  }

  @Test
  void aRecipientThatPostgresqlCannotStoreDoesNotStopCharging() throws Exception {
    database = PostgresServer.shared().emptyDatabase();
    Match match = seen("a", new Receiver.Mailbox("a\0b@example.net"), CAPTURED);
    assertThat(books().record(match, Licensing.Notices.SEND).notices()).hasSize(1);
    assertThat(books().record(match, Licensing.Notices.SEND).notices()).isEmpty();
  }

  @Test
  void aWrongPasswordOrAServerWithoutTheAskedForTlsIsRefused() throws Exception {
    DatabaseOptions right = PostgresServer.shared().emptyDatabase();
    database =
        new DatabaseOptions(
            right.url(), Files.writeString(folder.resolve("wrong"), "hunter22"), null, null);
    assertThatThrownBy(this::reopen)
        .hasMessageContaining("refused the login")
        .hasMessageNotContaining("hunter22");
    database = new DatabaseOptions(right.url(), right.passwordFile(), null, folder.resolve("ca"));
    assertThatThrownBy(this::reopen).hasMessageContaining("does not support SSL");
    assertThatThrownBy(() -> new DatabaseOptions("postgresql://u:hunter22@h/d", null, null, null))
        .hasMessageContaining("no password")
        .hasMessageNotContaining("hunter22");
  }
}
