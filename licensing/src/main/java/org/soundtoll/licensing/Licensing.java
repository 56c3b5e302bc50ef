package org.soundtoll.licensing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import org.soundtoll.licensing.sql.Database;

/**
 * The books of one appliance. Any number of threads and processes may use them at once. A call that
 * throws, as on a full disk, has changed nothing, unless only PostgreSQL's answer to it was lost.
 *
 * {@snippet :
 * try (Licensing licensing = Licensing.open(data, LicensingOptions.defaults())) {
 *   licensing.tracks().putAll(List.of(terms));
 *   for (Charge notice : licensing.record(match, Licensing.Notices.HOLD).notices()) {
 *     System.out.println(notice.receiver() + " is offered it for " + notice.amount());
 *   }
 * }
 * }
 */
public final class Licensing implements AutoCloseable {
  /** The ledger's name in the data directory. */
  public static final String FILE_NAME = "ledger.db";

  private final Database database;
  private final LicensingOptions options;
  private final InstantSource clock;
  private final Journal journal;
  private final Charging charging;

  /** What becomes of the mail and webhooks of new charges. */
  public enum Notices {
    /** Whichever process delivers the outbox sends them. */
    SEND,
    /** They stay in the outbox until the operator releases them. */
    HOLD
  }

  private Licensing(Database database, LicensingOptions options, InstantSource clock) {
    this.database = database;
    this.options = options;
    this.clock = InstantSource.tick(clock, Duration.ofMillis(1));
    this.journal = new Journal(options);
    this.charging = new Charging(options, journal);
  }

  /**
   * Opens the books in a data directory, or in the configured database, creating them if need be.
   */
  public static Licensing open(Path dataDirectory, LicensingOptions options) throws IOException {
    return open(dataDirectory, options, InstantSource.system());
  }

  /** Opens the books with the clock that dates entries and expires offers. */
  public static Licensing open(Path dataDirectory, LicensingOptions options, InstantSource clock)
      throws IOException {
    if (!Files.isDirectory(dataDirectory)) {
      Files.createDirectories(dataDirectory);
    }
    Path file = dataDirectory.resolve(FILE_NAME);
    if (!options.database().isConfigured()) {
      return new Licensing(Database.open(file), options, clock);
    }
    LedgerMove.requireNothingLeftBehind(file);
    return new Licensing(options.database().connect(), options, clock);
  }

  public Tracks tracks() {
    return new Tracks(database);
  }

  public Subscribers subscribers() {
    return new Subscribers(database, options.charging());
  }

  public Ledger ledger() {
    return new Ledger(database);
  }

  public Offers offers() {
    return new Offers(database, journal, options, clock);
  }

  public Sightings sightings() {
    return new Sightings(database);
  }

  public Reports reports() {
    return new Reports(database);
  }

  public Outbox outbox() {
    return new Outbox(database, clock);
  }

  public PersonalData personalData() {
    return new PersonalData(database, options, clock);
  }

  /** Reads the secrets and templates of the configured channels. Nothing is sent yet. */
  public Courier courier() throws IOException {
    return Courier.of(database, offers(), options, clock);
  }

  /** Listens for RADIUS accounting at the configured address, until the result is closed. */
  public Accounting listenForAccounting() throws IOException {
    return new Accounting(database, options, clock);
  }

  /** Commits what a match comes to. Recording it again adds nothing. */
  public Verdict record(Match match, Notices notices) throws IOException {
    return recordAll(List.of(match), notices).getFirst();
  }

  /** Commits several matches at the cost of one, and returns a verdict for each. */
  public List<Verdict> recordAll(List<Match> matches, Notices notices) throws IOException {
    return database.write(
        sql -> {
          Instant now = clock.instant();
          List<Verdict> verdicts = new ArrayList<>();
          for (Match match : matches) {
            verdicts.add(charging.record(sql, match, notices == Notices.HOLD, now));
          }
          return verdicts;
        });
  }

  @Override
  public void close() {
    database.close();
  }
}
