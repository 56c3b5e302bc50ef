package org.soundtoll.config;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.soundtoll.licensing.ListenAddress;
import org.soundtoll.licensing.Secret;

/**
 * The operator's console and its API.
 *
 * @param listen {@code HOST:PORT}; without it, there is no console
 */
public record ConsoleOptions(
    @Nullable String listen, @Nullable Path passwordFile, @Nullable String passwordEnv) {

  public ConsoleOptions {
    if (listen != null) {
      ListenAddress.parse(listen);
      new Secret("password", passwordFile, passwordEnv).requireOneSource();
    }
  }

  public static ConsoleOptions defaults() {
    return new ConsoleOptions(null, null, null);
  }

  public Secret password() {
    return new Secret("password", passwordFile, passwordEnv);
  }
}
