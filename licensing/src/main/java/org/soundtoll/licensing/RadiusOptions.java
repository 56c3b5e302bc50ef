package org.soundtoll.licensing;

import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * RADIUS accounting, which tells who held an address.
 *
 * @param listen {@code HOST:PORT}; without it, nothing listens
 * @param maxSilence how long after its last report a session still holds its address
 * @param clockSkew a transfer this close to a change of hands is charged to nobody
 */
public record RadiusOptions(
    @Nullable String listen,
    @Nullable Path secretFile,
    @Nullable String secretEnv,
    Duration maxSilence,
    Duration clockSkew) {

  public RadiusOptions {
    Settings.requirePositive(maxSilence, "max_silence");
    Settings.require(!clockSkew.isNegative(), "clock_skew cannot be negative");
    if (listen != null) {
      Settings.require(
          listen.matches("\\S+:\\d{1,5}") && Settings.port(listen) < 65_536,
          "listen must be HOST:PORT, such as 127.0.0.1:1813");
      new Secret("secret", secretFile, secretEnv).requireOneSource();
    }
  }

  public static RadiusOptions defaults() {
    return new RadiusOptions(null, null, null, Duration.ofHours(24), Duration.ofSeconds(2));
  }
}
