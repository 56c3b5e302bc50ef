package org.soundtoll.licensing.sql;

import java.net.InetAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a PostgreSQL ledger is. It never holds a password, so it can stand in any message. */
public record PostgresAddress(String user, String host, int port, String database) {
  private static final int DEFAULT_PORT = 5432;
  private static final Pattern FORM =
      Pattern.compile(
          "postgres(?:ql)?://([^:@/?\\s]+)@([\\w.-]+|\\[[\\p{XDigit}:.]+])(?::(\\d{1,5}))?/([^/?\\s]+)");

  public static PostgresAddress parse(String url) {
    Matcher parts = FORM.matcher(url);
    if (!parts.matches() || (parts.group(3) != null && Integer.parseInt(parts.group(3)) > 65_535)) {
      throw new IllegalArgumentException(
          "url must be postgresql://USER@HOST:PORT/DATABASE, with no password and no parameters");
    }
    int port = parts.group(3) == null ? DEFAULT_PORT : Integer.parseInt(parts.group(3));
    return new PostgresAddress(parts.group(1), parts.group(2), port, parts.group(4));
  }

  boolean isLoopback() {
    try {
      return host.equalsIgnoreCase("localhost") || InetAddress.ofLiteral(host).isLoopbackAddress();
    } catch (IllegalArgumentException notLiteral) {
      return false;
    }
  }

  @Override
  public String toString() {
    return "postgresql://" + user + "@" + host + ":" + port + "/" + database;
  }
}
