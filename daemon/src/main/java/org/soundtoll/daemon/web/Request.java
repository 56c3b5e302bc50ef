package org.soundtoll.daemon.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.Headers;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP request, read whole. A value that is not what was asked for throws a {@link Refusal}.
 *
 * @param method with HEAD given as GET
 * @param path as it was sent, not decoded
 * @param values from the query and, once they are known, from the path and the body
 */
record Request(
    String method,
    String path,
    Headers headers,
    InetAddress client,
    Map<String, String> values,
    String body) {

  /** Reads a query or a form. An empty value is none. */
  static Map<String, String> decode(@Nullable String encoded) {
    Map<String, String> values = new HashMap<>();
    for (String pair : Objects.requireNonNullElse(encoded, "").split("&")) {
      String[] parts = pair.split("=", 2);
      if (parts.length == 2 && !parts[1].isEmpty()) {
        values.put(unescape(parts[0]), unescape(parts[1]));
      }
    }
    return values;
  }

  static String unescape(String text) {
    try {
      return URLDecoder.decode(text, UTF_8).replace("\0", "");
    } catch (IllegalArgumentException e) {
      throw new Refusal(400, "a percent sign is not followed by two hexadecimal digits");
    }
  }

  Request with(Map<String, String> more) {
    Map<String, String> all = new HashMap<>(values);
    all.putAll(more);
    return new Request(method, path, headers, client, all, body);
  }

  /** Another site's page cannot send this type without the browser asking first. */
  Request withJsonBody() {
    if (!header("Content-Type").matches("(?i)application/json\\s*(;.*)?")) {
      throw new Refusal(415, "send Content-Type: application/json");
    }
    JsonNode object;
    try {
      object = new ObjectMapper().readTree(body.isBlank() ? "{}" : body);
    } catch (IOException e) {
      throw new Refusal(400, "the body is not JSON");
    }
    if (!object.isObject()) {
      throw new Refusal(400, "the body is not a JSON object");
    }
    Map<String, String> fields = new HashMap<>();
    object.forEachEntry((name, value) -> fields.put(name, value.asText("")));
    return with(fields);
  }

  String header(String name) {
    return Objects.requireNonNullElse(headers.getFirst(name), "");
  }

  @Nullable String optional(String name) {
    return values.get(name);
  }

  /** Empty if it was not given. */
  String text(String name) {
    return values.getOrDefault(name, "");
  }

  @Nullable Long number(String name) {
    String text = optional(name);
    if (text != null && !text.matches("\\d{1,18}")) {
      throw new Refusal(400, name + " must be a whole number");
    }
    return text == null ? null : Long.valueOf(text);
  }

  <E extends Enum<E>> @Nullable E choice(String name, Class<E> type) {
    return optional(name) == null ? null : requiredChoice(name, type);
  }

  <E extends Enum<E>> E requiredChoice(String name, Class<E> type) {
    return Arrays.stream(type.getEnumConstants())
        .filter(constant -> constant.name().equalsIgnoreCase(text(name)))
        .findFirst()
        .orElseThrow(() -> new Refusal(400, name + " must be one of " + choices(type)));
  }

  /** As a {@link Schema} writes them: {@code a|b|c}. */
  static String choices(Class<? extends Enum<?>> type) {
    return Arrays.stream(type.getEnumConstants())
        .map(constant -> constant.name().toLowerCase(Locale.ROOT))
        .collect(Collectors.joining("|"));
  }
}
