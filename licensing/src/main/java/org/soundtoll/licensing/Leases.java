package org.soundtoll.licensing;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.soundtoll.licensing.radius.SessionReport;
import org.soundtoll.licensing.radius.SessionReport.Change;
import org.soundtoll.licensing.radius.SessionReport.Grant;
import org.soundtoll.licensing.radius.SessionReport.Status;
import org.soundtoll.licensing.sql.Sql;

/**
 * Turns accounting reports into the spans of time in which someone held an address. Reports come
 * twice, late, out of order or not at all. Where that leaves an end unknown, a lease ends when it
 * was last reported.
 */
final class Leases {
  /** A Start this long after another with the same id begins a new session, and is no repeat. */
  private static final Duration REPEATED_START = Duration.ofMinutes(1);

  private final ReceiverPolicy receivers;

  private record Lease(
      long id,
      String login,
      Network network,
      int firstPort,
      int lastPort,
      Instant started,
      Instant seen,
      @Nullable Instant ended) {

    boolean is(Grant grant) {
      return network.equals(networkOf(grant))
          && firstPort == grant.firstPort()
          && lastPort == grant.lastPort();
    }

    boolean isOfKind(Grant grant) {
      return network.hex().length() == 2 * grant.address().getAddress().length
          && network.length() == grant.prefixLength()
          && (firstPort > 0 || lastPort < Grant.LAST_PORT) == grant.isPortBlock();
    }

    boolean lastsUntil(Instant time) {
      return ended == null || !ended.isBefore(time);
    }
  }

  Leases(ReceiverPolicy receivers) {
    this.receivers = receivers;
  }

  void apply(Sql sql, SessionReport report) throws SQLException {
    Instant time = report.time();
    if (report.status() == Status.RESET) {
      sql.update(
          "UPDATE lease SET ended_at = seen_at WHERE nas = ? AND ended_at IS NULL AND seen_at < ?",
          report.nas(),
          time);
      return;
    }
    String login = storedLogin(sql, report.login());
    for (Lease lease : session(sql, report)) {
      if (lease.ended == null && !time.isBefore(lease.seen)) {
        if (isSuperseded(lease, report, login)) {
          sql.update("UPDATE lease SET ended_at = seen_at WHERE id = ?", lease.id);
        } else {
          Instant end = report.status() == Status.STOP ? time : null;
          sql.update(
              "UPDATE lease SET seen_at = ?, ended_at = ? WHERE id = ?", time, end, lease.id);
        }
      }
    }
    List<Lease> known = session(sql, report);
    for (Grant grant : report.grants().stream().distinct().toList()) {
      hold(sql, report, login, grant, known);
    }
  }

  /** Whether the report shows that the lease ended at some time since it was last reported. */
  private static boolean isSuperseded(Lease lease, SessionReport report, String login) {
    Instant start = report.status() == Status.START ? report.time() : report.sessionStart();
    if (start != null && start.isAfter(lease.seen.plus(REPEATED_START))) {
      return true;
    }
    return (!report.login().isEmpty() && !lease.login.equals(login))
        || (report.grants().stream().noneMatch(lease::is)
            && report.grants().stream()
                .anyMatch(grant -> grant.change() == Change.HELD && lease.isOfKind(grant)));
  }

  private static void hold(
      Sql sql, SessionReport report, String login, Grant grant, List<Lease> known)
      throws SQLException {
    Instant time = report.time();
    boolean ends = report.status() == Status.STOP || grant.change() == Change.RELEASED;
    List<Lease> same =
        known.stream()
            .filter(
                lease -> lease.is(grant) && (report.login().isEmpty() || lease.login.equals(login)))
            .toList();
    Lease current = same.stream().filter(lease -> lease.lastsUntil(time)).findFirst().orElse(null);
    if (current != null) {
      boolean endsNow = ends && !time.isBefore(current.started);
      sql.update(
          "UPDATE lease SET started_at = ?, ended_at = ? WHERE id = ?",
          !ends && time.isBefore(current.started) ? time : current.started,
          endsNow ? time : current.ended,
          current.id);
    } else if (!isStraggler(report, grant, same) && !isShared(grant, known)) {
      // The Start was missed. The session's age tells since when it has had its first address, but
      // not a later one, nor a port block.
      boolean backdated = known.isEmpty() && !grant.isPortBlock();
      sql.update(
          "INSERT INTO lease (nas, session_id, login, network, first_port, last_port, started_at,"
              + " seen_at, ended_at) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
          report.nas(),
          report.sessionId(),
          login.isEmpty() && report.login().isEmpty() && !known.isEmpty()
              ? known.getLast().login
              : login,
          networkOf(grant).key(),
          grant.firstPort(),
          grant.lastPort(),
          backdated ? Objects.requireNonNullElse(report.sessionStart(), time) : time,
          time,
          ends ? time : null);
    }
  }

  /** A session that has had a block of an address never holds all of it, whatever it leaves out. */
  private static boolean isShared(Grant grant, List<Lease> known) {
    return !grant.isPortBlock()
        && known.stream()
            .anyMatch(lease -> lease.network.equals(networkOf(grant)) && !lease.is(grant));
  }

  /** A report that was overtaken by its session's Stop must not bring the lease back. */
  private static boolean isStraggler(SessionReport report, Grant grant, List<Lease> same) {
    Instant start = Objects.requireNonNullElse(report.sessionStart(), report.time());
    Instant earliest = start.minus(REPEATED_START);
    return !grant.isPortBlock()
        && same.stream()
            .anyMatch(
                lease ->
                    report.status() == Status.START
                        ? lease.started.isAfter(earliest)
                        : lease.lastsUntil(earliest));
  }

  /** Someone who is not considered keeps an address from being another's, and is not named. */
  private String storedLogin(Sql sql, String login) throws SQLException {
    return receivers == ReceiverPolicy.ALL
            || sql.exists(
                "SELECT 1 FROM subscriber WHERE enrolled = 1 AND (login = ? OR (id = ? AND login IS NULL))",
                login,
                login)
        ? login
        : "";
  }

  private static List<Lease> session(Sql sql, SessionReport report) throws SQLException {
    return sql.list(
        "SELECT * FROM lease WHERE nas = ? AND session_id = ? ORDER BY started_at, id",
        row ->
            new Lease(
                row.getLong("id"),
                row.getString("login"),
                Network.ofKey(row.getString("network")),
                row.getInt("first_port"),
                row.getInt("last_port"),
                Sql.instant(row, "started_at"),
                Sql.instant(row, "seen_at"),
                Sql.nullableInstant(row, "ended_at")),
        report.nas(),
        report.sessionId());
  }

  private static Network networkOf(Grant grant) {
    return Network.of(grant.address().getAddress(), grant.prefixLength());
  }
}
