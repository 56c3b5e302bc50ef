package org.soundtoll.licensing;

import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The relay that takes notices to subscribers.
 *
 * @param host the relay; without one, no mail is sent
 * @param caFile PEM certificates to trust in place of the system's
 * @param from the sender, such as {@code Example Net <music@example.net>}
 * @param templates a folder whose files replace the built-in templates of the same name
 * @param gatherFor how long a notice waits for others to share its mail
 * @param minInterval the least time between two mails to one subscriber
 */
public record MailOptions(
    @Nullable String host,
    int port,
    Tls tls,
    @Nullable Path caFile,
    @Nullable String username,
    @Nullable Path passwordFile,
    @Nullable String passwordEnv,
    @Nullable String from,
    @Nullable Path templates,
    Duration gatherFor,
    Duration minInterval) {

  /** How the connection to the relay is protected. */
  public enum Tls {
    /** Upgraded, and refused if the relay cannot. */
    STARTTLS,
    /** From the first byte, usually on port 465. */
    IMPLICIT,
    NONE
  }

  public MailOptions {
    Settings.require(port > 0 && port < 65_536, "port must be from 1 to 65535");
    Settings.require(!gatherFor.isNegative(), "gather_for cannot be negative");
    Settings.require(!minInterval.isNegative(), "min_interval cannot be negative");
    if (host != null) {
      Settings.require(
          from != null && from.matches("[^\\r\\n]+@[^\\r\\n]+"),
          "from must be the sender's mail address");
    }
    if (username != null) {
      new Secret("password", passwordFile, passwordEnv).requireOneSource();
      Settings.require(tls != Tls.NONE, "tls cannot be none with a username and password");
    }
  }

  public static MailOptions defaults() {
    return new MailOptions(
        null,
        587,
        Tls.STARTTLS,
        null,
        null,
        null,
        null,
        null,
        null,
        Duration.ofSeconds(10),
        Duration.ofHours(1));
  }
}
