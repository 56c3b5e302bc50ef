package org.soundtoll.fingerprint.layer3;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Properties;

/** Reads {@code tables.properties}. */
final class Tables {
  private static final Properties ALL = new Properties();

  static {
    try (InputStream in = Tables.class.getResourceAsStream("tables.properties")) {
      ALL.load(Objects.requireNonNull(in));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Tables() {}

  static String[] entries(String name) {
    return Objects.requireNonNull(ALL.getProperty(name)).split(" ", -1);
  }
}
