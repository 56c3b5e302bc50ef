package org.soundtoll.licensing;

import java.sql.SQLException;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.soundtoll.licensing.sql.Conditions;
import org.soundtoll.licensing.sql.Sql;

/** Finds who held an address at the time of a transfer. */
final class Holders {
  private final RadiusOptions radius;

  /**
   * Who held it.
   *
   * @param subscriberId null unless it was one known subscriber
   * @param ambiguous it fits more than one person
   */
  record Holder(@Nullable String subscriberId, boolean enrolled, boolean ambiguous) {
    static final Holder UNKNOWN = new Holder(null, false, false);
    static final Holder AMBIGUOUS = new Holder(null, false, true);
  }

  /**
   * @param doubtful it would cover the time, but for a break in listening since its last report
   */
  private record Lease(String login, boolean covers, boolean doubtful) {}

  Holders(RadiusOptions radius) {
    this.radius = radius;
  }

  /** The same for every spelling of an address. */
  static String key(Receiver receiver) {
    return switch (receiver) {
      case Receiver.Mailbox mailbox -> mailKey(mailbox.address());
      case Receiver.Host host -> Network.parse(host.address()).key();
    };
  }

  static String mailKey(String address) {
    return "mailto:" + address.toLowerCase(Locale.ROOT);
  }

  Holder find(Sql sql, Receiver receiver, Instant at) throws SQLException {
    return switch (receiver) {
      case Receiver.Mailbox mailbox ->
          only(
              sql,
              Set.copyOf(
                  sql.list(
                      "SELECT subscriber_id FROM mailbox WHERE address_key = ?",
                      row -> row.getString(1),
                      key(mailbox))));
      case Receiver.Host host -> ofHost(sql, host, at);
    };
  }

  private Holder ofHost(Sql sql, Receiver.Host host, Instant at) throws SQLException {
    if (!sql.exists("SELECT 1 FROM assignment UNION ALL SELECT 1 FROM lease LIMIT 1")) {
      return Holder.UNKNOWN;
    }
    Object[] networks = Network.parse(host.address()).enclosingKeys();
    String enclosing = "network IN (?" + ",?".repeat(networks.length - 1) + ")";
    Conditions fixed =
        new Conditions()
            .and(enclosing, networks)
            .and("(valid_from IS NULL OR valid_from <= ?)", at)
            .and("(valid_until IS NULL OR valid_until > ?)", at);
    Set<String> ids =
        new HashSet<>(
            sql.list(
                "SELECT subscriber_id FROM assignment" + fixed.where(),
                row -> row.getString(1),
                fixed.arguments()));
    boolean certain = !ids.isEmpty();
    boolean doubtful = false;
    Set<String> strangers = new HashSet<>();
    for (Lease lease :
        leasesNear(sql, new Conditions().and(enclosing, networks), host.port(), at)) {
      List<String> owners =
          sql.list(
              "SELECT id FROM subscriber WHERE login = ? OR (id = ? AND login IS NULL)",
              row -> row.getString(1),
              lease.login(),
              lease.login());
      ids.addAll(owners);
      if (owners.isEmpty()) {
        strangers.add(lease.login());
      }
      certain |= lease.covers();
      doubtful |= lease.doubtful();
    }
    if (ids.size() + strangers.size() > 1 || (doubtful && !certain)) {
      return Holder.AMBIGUOUS;
    }
    return certain ? only(sql, ids) : Holder.UNKNOWN;
  }

  /** Leases that hold the port at that time, or would if the clocks differed a little. */
  private List<Lease> leasesNear(Sql sql, Conditions near, int port, Instant at)
      throws SQLException {
    Instant earliest = at.minus(radius.clockSkew());
    near.and("seen_at >= ?", earliest.minus(radius.maxSilence()))
        .and("started_at <= ?", at.plus(radius.clockSkew()))
        .and("(ended_at IS NULL OR ended_at >= ?)", earliest)
        .and("? BETWEEN first_port AND last_port", port);
    Instant deaf = Deafness.before(sql, at);
    return sql.list(
        "SELECT login, started_at, seen_at, ended_at FROM lease" + near.where(),
        row -> {
          Instant ended = Sql.nullableInstant(row, "ended_at");
          Instant seen = Sql.instant(row, "seen_at");
          Instant end = ended != null ? ended : seen.plus(radius.maxSilence());
          boolean within = !at.isBefore(Sql.instant(row, "started_at")) && at.isBefore(end);
          boolean unheard = ended == null && !seen.minus(radius.clockSkew()).isAfter(deaf);
          return new Lease(row.getString("login"), within && !unheard, within && unheard);
        },
        near.arguments());
  }

  private static Holder only(Sql sql, Set<String> ids) throws SQLException {
    if (ids.size() != 1) {
      return ids.isEmpty() ? Holder.UNKNOWN : Holder.AMBIGUOUS;
    }
    String id = ids.iterator().next();
    return new Holder(
        id, sql.exists("SELECT 1 FROM subscriber WHERE id = ? AND enrolled = 1", id), false);
  }
}
