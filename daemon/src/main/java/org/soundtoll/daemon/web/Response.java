package org.soundtoll.daemon.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.Map;
import org.soundtoll.daemon.cli.Output;

/** An HTTP response, made whole before it is sent, so that a slow client holds no transaction. */
record Response(int status, Map<String, String> headers, byte[] body) {
  static Response text(int status, String mediaType, String text) {
    return new Response(
        status, Map.of("Content-Type", mediaType + "; charset=utf-8"), text.getBytes(UTF_8));
  }

  static Response json(Output.Fields fields) {
    return text(200, "application/json", Output.toJson(fields));
  }

  /** In the form of RFC 9457. */
  static Response problem(int status, String detail) {
    return text(
        status,
        "application/problem+json",
        Output.toJson(
            json -> {
              json.writeNumberField("status", status);
              json.writeStringField("detail", detail);
            }));
  }

  Response with(String header, String value) {
    Map<String, String> all = new HashMap<>(headers);
    all.put(header, value);
    return new Response(status, all, body);
  }
}
