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
 * @param keepFor how long a session is remembered, and so how old a capture may be
 */
public record RadiusOptions(
    @Nullable String listen,
    @Nullable Path secretFile,
    @Nullable String secretEnv,
    Duration maxSilence,
    Duration clockSkew,
    Duration keepFor) {

  public RadiusOptions {
    Settings.requirePositive(maxSilence, "max_silence");
    Settings.require(!clockSkew.isNegative(), "clock_skew cannot be negative");
    Settings.requirePositive(keepFor, "keep_for");
    Settings.require(keepFor.compareTo(maxSilence) >= 0, "keep_for must be at least max_silence");
    if (listen != null) {
      ListenAddress.parse(listen);
      new Secret("secret", secretFile, secretEnv).requireOneSource();
    }
  }

  public Secret secret() {
    return new Secret("secret", secretFile, secretEnv);
  }

  public static RadiusOptions defaults() {
    return new RadiusOptions(
        null, null, null, Duration.ofHours(24), Duration.ofSeconds(2), Duration.ofDays(30));
  }
}
