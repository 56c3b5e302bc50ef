package org.soundtoll.daemon.web;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;

/** Describes routes in OpenAPI 3.1. */
final class OpenApi {
  private static final Schema PROBLEM = Schema.of("status:integer detail");

  private OpenApi() {}

  static ObjectNode describe(List<Route> routes) {
    ObjectNode api = JsonNodeFactory.instance.objectNode().put("openapi", "3.1.0");
    api.putObject("info")
        .put("title", "Soundtoll console")
        .put("version", "1")
        .put("description", "Money is in minor units. Days and times are in UTC.");
    api.putArray("servers").addObject().put("url", "..");
    api.putArray("security").add(requirement("password")).add(requirement("session"));
    ObjectNode schemes = api.putObject("components").putObject("securitySchemes");
    schemes.putObject("password").put("type", "http").put("scheme", "bearer");
    schemes
        .putObject("session")
        .put("type", "apiKey")
        .put("in", "cookie")
        .put("name", Login.COOKIE);
    for (Route route : routes) {
      ObjectNode path = api.withObjectProperty("paths").withObjectProperty(route.call().path());
      operation(route, path.putObject(route.call().method().toLowerCase(Locale.ROOT)));
    }
    return api;
  }

  private static ObjectNode requirement(String scheme) {
    ObjectNode requirement = JsonNodeFactory.instance.objectNode();
    requirement.putArray(scheme);
    return requirement;
  }

  private static void operation(Route route, ObjectNode operation) {
    Route.Call call = route.call();
    String words = call.method() + call.path().replaceFirst("/api", "").replaceAll("\\W+", "_");
    operation.put("operationId", words.toLowerCase(Locale.ROOT).replaceFirst("_$", ""));
    operation.put("summary", call.summary());
    if (call.path().equals(Login.PATH)) {
      operation.putArray("security");
    }
    for (String segment : call.path().split("/")) {
      if (segment.startsWith("{")) {
        parameter(operation, "path", segment.replaceAll("[{}]", ""), "string")
            .put("required", true);
      }
    }
    for (Route.Parameter each : call.query()) {
      parameter(operation, "query", each.name(), each.type())
          .put("description", each.description());
    }
    Schema body = call.body();
    if (body != null) {
      content(
          operation.putObject("requestBody").put("required", true),
          "application/json",
          body.json());
    }
    ObjectNode responses = operation.putObject("responses");
    Schema result = route.result();
    content(
        responses.putObject("200").put("description", "Done."),
        result == null ? "text/csv" : "application/json",
        result == null ? Schema.type("string") : result.json());
    content(
        responses.putObject("default").put("description", "Not done, and why."),
        "application/problem+json",
        PROBLEM.json());
  }

  private static ObjectNode parameter(
      ObjectNode operation, String place, String name, String type) {
    ObjectNode parameter = operation.withArrayProperty("parameters").addObject();
    return parameter.put("name", name).put("in", place).set("schema", Schema.type(type));
  }

  private static void content(ObjectNode holder, String mediaType, ObjectNode schema) {
    holder.putObject("content").putObject(mediaType).set("schema", schema);
  }
}
