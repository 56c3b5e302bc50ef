package org.soundtoll.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;

/** Requests to servers that a test started. No redirect is followed. */
final class Web {
  static final String PASSWORD = "a password for tests";

  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private Web() {}

  /** The headers are names and values in turn. */
  static HttpResponse<String> send(String method, String url, String body, String... headers)
      throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url))
            .method(method, HttpRequest.BodyPublishers.ofString(body));
    for (int i = 0; i < headers.length; i += 2) {
      request.header(headers[i], headers[i + 1]);
    }
    return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  static HttpResponse<String> asOperator(String method, String url, String body) throws Exception {
    return send(
        method,
        url,
        body,
        "Authorization",
        "Bearer " + PASSWORD,
        "Content-Type",
        "application/json");
  }

  static JsonNode api(String url) throws Exception {
    HttpResponse<String> response = asOperator("GET", url, "");
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return Run.parse(response.body());
  }
}
