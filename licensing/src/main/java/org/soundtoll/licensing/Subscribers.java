package org.soundtoll.licensing;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.soundtoll.licensing.sheet.Findings;
import org.soundtoll.licensing.sheet.Header;
import org.soundtoll.licensing.sql.Database;
import org.soundtoll.licensing.sql.Sql;

/** The operator's customers and their addresses. */
public final class Subscribers {
  private static final int MAX_SHARED_SHOWN = 10;

  private final Database database;
  private final ChargingOptions options;

  /** What an import did, and what the operator should know of it. */
  public record Import(int added, int changed, int unchanged, int retired, List<String> warnings) {}

  Subscribers(Database database, ChargingOptions options) {
    this.database = database;
    this.options = options;
  }

  /**
   * Adds and updates the subscribers of a CSV file, all or none. What the file has no column for
   * stays as it is.
   *
   * @param encoding of a file without a byte-order mark, or null to detect it
   * @param retireOthers whoever is not in the file loses their enrolment and their addresses
   * @throws IOException with a line for every error, if there is any
   */
  public Import importCsv(Path file, @Nullable Charset encoding, boolean retireOthers)
      throws IOException {
    Findings findings = new Findings(file);
    SubscriberReader reader = new SubscriberReader(options.currency(), findings);
    Header header = reader.read(file, encoding);
    if (!header.has(SubscriberReader.IP)
        && (header.has(SubscriberReader.FROM) || header.has(SubscriberReader.UNTIL))) {
      findings.error(
          0, "ip_from and ip_until date the addresses of their row, so they need \"ip\"");
      throw findings.failure();
    }
    if (reader.subscribers().isEmpty() && retireOthers) {
      findings.error(0, "there are no subscribers below the header, so all would be retired");
      throw findings.failure();
    }
    return database.write(
        sql -> {
          int added = 0;
          int changed = 0;
          for (Subscriber given : reader.subscribers()) {
            Subscriber stored = find(sql, given.id()).orElse(null);
            Subscriber merged = stored == null ? given : merge(stored, given, header);
            if (!merged.equals(stored)) {
              checkPeriods(merged, findings);
              put(sql, merged);
              added += stored == null ? 1 : 0;
              changed += stored == null ? 0 : 1;
            }
          }
          if (added > 0 && !header.has(SubscriberReader.ENROLLED)) {
            findings.warning(
                0, "there is no column \"enrolled\", so new subscribers are not enrolled");
          }
          int retired = retireOthers ? retireOthers(sql, reader) : 0;
          warnOfSharedAddresses(sql, findings);
          int unchanged = reader.subscribers().size() - added - changed;
          return new Import(added, changed, unchanged, retired, findings.warnings());
        });
  }

  public Optional<Subscriber> get(String id) throws IOException {
    return database.read(sql -> find(sql, id));
  }

  /** Gives every subscriber, in the order of the ids. */
  public void forEach(Sink<Subscriber> sink) throws IOException {
    database.scan(
        sql ->
            sql.each(
                "SELECT id FROM subscriber ORDER BY id",
                row -> sink.accept(find(sql, row.getString(1)).orElseThrow())));
  }

  static Optional<Subscriber> find(Sql sql, String id) throws SQLException {
    return sql.first(
        "SELECT * FROM subscriber WHERE id = ?",
        row -> {
          Long cap = Sql.nullableLong(row, "cap_minor");
          return new Subscriber(
              id,
              row.getString("name"),
              row.getInt("enrolled") == 1,
              row.getString("login"),
              cap == null ? null : new Money(cap, row.getString("cap_currency")),
              sql.list(
                  "SELECT address FROM mailbox WHERE subscriber_id = ? ORDER BY ordinal",
                  mailbox -> mailbox.getString(1),
                  id),
              sql.list(
                  "SELECT * FROM assignment WHERE subscriber_id = ? ORDER BY ordinal",
                  held ->
                      new Subscriber.Assignment(
                          Network.ofKey(held.getString("network")).toString(),
                          Sql.nullableInstant(held, "valid_from"),
                          Sql.nullableInstant(held, "valid_until")),
                  id));
        },
        id);
  }

  private static Subscriber merge(Subscriber stored, Subscriber given, Header header) {
    boolean hasMail = header.has(SubscriberReader.MAIL) || !given.mailAddresses().isEmpty();
    return new Subscriber(
        given.id(),
        (header.has(SubscriberReader.NAME) ? given : stored).name(),
        (header.has(SubscriberReader.ENROLLED) ? given : stored).enrolled(),
        (header.has(SubscriberReader.LOGIN) ? given : stored).login(),
        (header.has(SubscriberReader.CAP) ? given : stored).autoAcceptCap(),
        (hasMail ? given : stored).mailAddresses(),
        header.has(SubscriberReader.IP)
            ? given.assignments().stream()
                .flatMap(held -> withStoredDates(held, stored, header))
                .distinct()
                .toList()
            : stored.assignments());
  }

  /** One date column alone amends the latest period in which the address was theirs. */
  private static Stream<Subscriber.Assignment> withStoredDates(
      Subscriber.Assignment given, Subscriber stored, Header header) {
    boolean hasFrom = header.has(SubscriberReader.FROM);
    boolean hasUntil = header.has(SubscriberReader.UNTIL);
    List<Subscriber.Assignment> known =
        stored.assignments().stream()
            .filter(held -> held.network().equals(given.network()))
            .toList();
    if (known.isEmpty() || (hasFrom && hasUntil)) {
      return Stream.of(given);
    }
    Subscriber.Assignment latest =
        Collections.max(
            known,
            Comparator.comparing(held -> Objects.requireNonNullElse(held.from(), Instant.MIN)));
    Subscriber.Assignment amended =
        new Subscriber.Assignment(
            given.network(),
            (hasFrom ? given : latest).from(),
            (hasUntil ? given : latest).until());
    return known.stream().map(held -> held.equals(latest) ? amended : held);
  }

  private static void checkPeriods(Subscriber subscriber, Findings findings) throws IOException {
    for (Subscriber.Assignment held : subscriber.assignments()) {
      if (held.from() instanceof Instant from
          && held.until() instanceof Instant until
          && from.isAfter(until)) {
        findings.error(
            0,
            "%s would hold %s from %s until %s, which is earlier. Give both ip_from and ip_until"
                .formatted(subscriber.id(), held.network(), from, until));
        throw findings.failure();
      }
    }
  }

  private static void put(Sql sql, Subscriber subscriber) throws SQLException {
    String id = subscriber.id();
    Money cap = subscriber.autoAcceptCap();
    sql.update(
        """
        INSERT INTO subscriber (id, name, enrolled, login, cap_minor, cap_currency)
        VALUES (?, ?, ?, ?, ?, ?)
        ON CONFLICT (id) DO UPDATE SET name = excluded.name, enrolled = excluded.enrolled,
          login = excluded.login, cap_minor = excluded.cap_minor, cap_currency = excluded.cap_currency
        """,
        id,
        subscriber.name(),
        subscriber.enrolled(),
        subscriber.login(),
        cap == null ? null : cap.minor(),
        cap == null ? null : cap.currency());
    sql.update("DELETE FROM mailbox WHERE subscriber_id = ?", id);
    sql.update("DELETE FROM assignment WHERE subscriber_id = ?", id);
    int ordinal = 0;
    for (String address : subscriber.mailAddresses()) {
      sql.update(
          "INSERT INTO mailbox VALUES (?, ?, ?, ?)",
          id,
          ordinal++,
          address,
          Holders.mailKey(address));
    }
    for (Subscriber.Assignment held : subscriber.assignments()) {
      sql.update(
          "INSERT INTO assignment VALUES (?, ?, ?, ?, ?)",
          id,
          ordinal++,
          Network.parse(held.network()).key(),
          held.from(),
          held.until());
    }
  }

  private static int retireOthers(Sql sql, SubscriberReader reader) throws SQLException {
    Set<String> listed =
        reader.subscribers().stream().map(Subscriber::id).collect(Collectors.toSet());
    List<String> others =
        new ArrayList<>(sql.list("SELECT id FROM subscriber", row -> row.getString(1)));
    others.removeIf(listed::contains);
    int retired = 0;
    for (String id : others) {
      Subscriber stored = find(sql, id).orElseThrow();
      Subscriber bare = new Subscriber(id, stored.name(), false, null, null, List.of(), List.of());
      if (!bare.equals(stored)) {
        // A later erasure could no longer find the sessions of their login.
        sql.update("UPDATE lease SET login = '' WHERE login = ?", stored.login());
        put(sql, bare);
        retired++;
      }
    }
    return retired;
  }

  private static void warnOfSharedAddresses(Sql sql, Findings findings)
      throws SQLException, IOException {
    sql.each(
        """
        SELECT min(address), min(subscriber_id), max(subscriber_id), 0 FROM mailbox
        GROUP BY address_key HAVING min(subscriber_id) <> max(subscriber_id)
        UNION ALL
        SELECT network, min(subscriber_id), max(subscriber_id), 1 FROM assignment
        WHERE valid_until IS NULL GROUP BY network HAVING min(subscriber_id) <> max(subscriber_id)
        LIMIT ?
        """,
        row ->
            findings.warning(
                0,
                "%s belongs to both %s and %s, so neither is charged for it"
                    .formatted(
                        row.getInt(4) == 1 ? Network.ofKey(row.getString(1)) : row.getString(1),
                        row.getString(2),
                        row.getString(3))),
        MAX_SHARED_SHOWN);
  }
}
