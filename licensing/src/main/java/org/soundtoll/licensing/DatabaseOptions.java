package org.soundtoll.licensing;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.soundtoll.licensing.sql.Database;
import org.soundtoll.licensing.sql.PostgresAddress;

/**
 * The settings under the key {@code database}: a PostgreSQL ledger that several sensors share.
 *
 * @param url {@code postgresql://USER@HOST:PORT/DATABASE}; without it the ledger is a SQLite file
 * @param caFile the authority of the server's certificate, if the JDK does not know it. Off
 *     loopback the connection always has TLS, and the certificate must name the host.
 */
public record DatabaseOptions(
    @Nullable String url,
    @Nullable Path passwordFile,
    @Nullable String passwordEnv,
    @Nullable Path caFile) {
  public DatabaseOptions {
    if (url != null) {
      PostgresAddress.parse(url);
    }
    Settings.require(
        url != null || (passwordFile == null && passwordEnv == null && caFile == null),
        "url is missing");
    Settings.require(
        passwordFile == null || passwordEnv == null,
        "give password_file or password_env, not both");
  }

  public static DatabaseOptions defaults() {
    return new DatabaseOptions(null, null, null, null);
  }

  public boolean isConfigured() {
    return url != null;
  }

  Database connect() throws IOException {
    if (url == null) {
      throw new IOException("the configuration has no database.url");
    }
    String password =
        passwordFile == null && passwordEnv == null
            ? ""
            : new Secret("password", passwordFile, passwordEnv).read();
    return Database.connect(PostgresAddress.parse(url), password, caFile);
  }
}
