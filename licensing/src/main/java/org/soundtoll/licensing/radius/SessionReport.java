package org.soundtoll.licensing.radius;

import java.net.InetAddress;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one Accounting-Request says.
 *
 * @param nas the access server, within which session ids are unique
 * @param time of the event, which may be well before the packet came
 * @param sessionStart if the packet tells how long the session has run
 */
public record SessionReport(
    Status status,
    String nas,
    String sessionId,
    String login,
    Instant time,
    @Nullable Instant sessionStart,
    List<Grant> grants) {

  /** Acct-Status-Type. */
  public enum Status {
    START,
    INTERIM,
    STOP,
    /** Accounting-On or Accounting-Off: the access server has no sessions left. */
    RESET
  }

  /** Whether a grant is news, as RFC 8045 can say of a port block. */
  public enum Change {
    /** Part of a list of all that the session holds of its kind. */
    HELD,
    ALLOCATED,
    RELEASED
  }

  /** An address or a prefix, or a block of its ports. */
  public record Grant(
      InetAddress address, int prefixLength, int firstPort, int lastPort, Change change) {
    public static final int LAST_PORT = 65_535;

    public boolean isPortBlock() {
      return firstPort > 0 || lastPort < LAST_PORT;
    }
  }
}
