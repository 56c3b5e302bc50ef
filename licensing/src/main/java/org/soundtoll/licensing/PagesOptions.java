package org.soundtoll.licensing;

import org.jspecify.annotations.Nullable;

/**
 * The pages on which receivers answer their offers.
 *
 * @param listen {@code HOST:PORT}; without it, they share the console's listener
 * @param url where receivers reach that listener from outside
 * @param operator the name that mail and pages go by
 */
public record PagesOptions(@Nullable String listen, @Nullable String url, String operator) {
  public PagesOptions {
    if (listen != null) {
      ListenAddress.parse(listen);
    }
    if (url != null) {
      Settings.requireWebUrl(url, "url");
      Settings.require(url.matches("[^?#]*"), "url cannot have a query or a fragment");
    }
  }

  public static PagesOptions defaults() {
    return new PagesOptions(null, null, "Your internet provider");
  }
}
