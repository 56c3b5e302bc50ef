package org.soundtoll.licensing.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import javax.net.ssl.SSLContext;

/** Posts CloudEvents to one URL, signed by the Standard Webhooks scheme. It follows no redirect. */
public final class Endpoint {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);
  private static final int MIN_KEY_BYTES = 24;

  private final URI url;
  private final Mac mac;
  private final HttpClient client;

  /** The secret is Base64, with or without the scheme's prefix {@code whsec_}. */
  public Endpoint(URI url, String secret, SSLContext trust) throws IOException {
    this.url = url;
    try {
      mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(key(secret), "HmacSHA256"));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every Java runtime has HmacSHA256", e);
    }
    client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).sslContext(trust).build();
  }

  public Attempt post(String id, byte[] event, Instant now) throws InterruptedIOException {
    mac.update((id + "." + now.getEpochSecond() + ".").getBytes(UTF_8));
    HttpRequest request =
        HttpRequest.newBuilder(url)
            .header("Content-Type", "application/cloudevents+json; charset=utf-8")
            .header("User-Agent", "soundtoll")
            .header("webhook-id", id)
            .header("webhook-timestamp", Long.toString(now.getEpochSecond()))
            .header(
                "webhook-signature", "v1," + Base64.getEncoder().encodeToString(mac.doFinal(event)))
            .POST(HttpRequest.BodyPublishers.ofByteArray(event))
            .build();
    // A request's own timeout ends with the headers, and would let an endless body through.
    Future<HttpResponse<Void>> response =
        client.sendAsync(request, HttpResponse.BodyHandlers.discarding());
    try {
      return judge(response.get(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS));
    } catch (ExecutionException | TimeoutException e) {
      return Attempt.unreachable(url.getHost(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while posting to " + url.getHost());
    } finally {
      response.cancel(true);
    }
  }

  /** No status is final: the billing system must get every entry, once someone has mended it. */
  private Attempt judge(HttpResponse<Void> response) {
    int status = response.statusCode();
    if (status / 100 == 2) {
      return Attempt.SENT;
    }
    boolean aboutThisEvent = status == 400 || status == 409 || status == 413 || status == 422;
    String wait = response.headers().firstValue("Retry-After").orElse("");
    return new Attempt(
        aboutThisEvent ? Attempt.Result.DEFERRED : Attempt.Result.UNREACHABLE,
        url.getHost() + " answered HTTP " + status,
        Duration.ofSeconds(wait.matches("\\d{1,5}") ? Long.parseLong(wait) : 0));
  }

  private static byte[] key(String secret) throws IOException {
    byte[] key;
    try {
      key = Base64.getDecoder().decode(secret.strip().replaceFirst("^whsec_", ""));
    } catch (IllegalArgumentException e) {
      key = new byte[0];
    }
    if (key.length < MIN_KEY_BYTES) {
      throw new IOException(
          "the webhook's secret must be at least %d bytes in Base64. Make one with: echo whsec_$(openssl rand -base64 32)"
              .formatted(MIN_KEY_BYTES));
    }
    return key;
  }
}
