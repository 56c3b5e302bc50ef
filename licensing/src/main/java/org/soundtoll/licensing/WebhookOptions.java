package org.soundtoll.licensing;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The billing system's endpoint, which gets every entry of the ledger.
 *
 * @param url the endpoint; without one, nothing is sent
 * @param caFile PEM certificates to trust in place of the system's
 * @param source the CloudEvents {@code source}, which tells appliances apart
 */
public record WebhookOptions(
    @Nullable String url,
    @Nullable Path secretFile,
    @Nullable String secretEnv,
    @Nullable Path caFile,
    String source) {

  public WebhookOptions {
    Settings.require(source.matches("\\S+"), "source must be a URI such as urn:soundtoll:paris");
    if (url != null) {
      Settings.requireWebUrl(url, "url");
      new Secret("secret", secretFile, secretEnv).requireOneSource();
    }
  }

  public static WebhookOptions defaults() {
    return new WebhookOptions(null, null, null, null, "urn:soundtoll");
  }
}
