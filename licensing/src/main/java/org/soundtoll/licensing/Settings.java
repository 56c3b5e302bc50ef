package org.soundtoll.licensing;

import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The checks that the options share. */
final class Settings {
  private static final Duration LONGEST = Duration.ofDays(36_500);

  private Settings() {}

  static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalArgumentException(otherwise);
    }
  }

  static void requirePositive(Duration duration, String key) {
    require(
        duration.isPositive() && duration.compareTo(LONGEST) <= 0,
        key + " must be longer than zero and at most " + LONGEST.toDays() + "d");
  }

  static void requireWebUrl(@Nullable String url, String key) {
    boolean valid;
    try {
      valid = url != null && url.matches("https?://.+") && new URI(url).getHost() != null;
    } catch (URISyntaxException e) {
      valid = false;
    }
    require(valid, key + " must be an http or https URL");
  }
}
