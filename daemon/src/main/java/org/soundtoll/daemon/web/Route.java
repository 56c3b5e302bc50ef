package org.soundtoll.daemon.web;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.soundtoll.daemon.ledger.LedgerJson;

/**
 * One operation of the API. The OpenAPI description is made from these, so it cannot fall behind.
 *
 * @param result null for CSV
 */
record Route(Call call, @Nullable Schema result, Handler handler) {
  private static final int DEFAULT_PAGE = 50;
  private static final int MAX_PAGE = 500;

  /**
   * A value in the query.
   *
   * @param type as in a {@link Schema}
   */
  record Parameter(String name, String type, String description) {}

  /** Gives up to {@code limit} items, from the one after the request's {@code after}. */
  @FunctionalInterface
  interface Lister<T> {
    List<T> list(Request request, int limit) throws IOException;
  }

  /**
   * What a client sends.
   *
   * @param path in which {@code {name}} stands for one segment
   */
  record Call(
      String method, String path, String summary, List<Parameter> query, @Nullable Schema body) {

    Call query(String name, String type, String description) {
      List<Parameter> all = new ArrayList<>(query);
      all.add(new Parameter(name, type, description));
      return new Call(method, path, summary, all, body);
    }

    Route returns(@Nullable Schema result, Handler handler) {
      return new Route(this, result, handler);
    }

    /**
     * A list in pages: {@code items}, and {@code next} while there are more.
     *
     * @param cursor what {@code after} must be to go on from an item
     */
    <T> Route pages(
        Schema item, LedgerJson.Shape<T> shape, Function<T, Object> cursor, Lister<T> lister) {
      return query("after", "string", "The value of next on the page before.")
          .query("limit", "integer", "From 1 to %d. Default: %d.".formatted(MAX_PAGE, DEFAULT_PAGE))
          .returns(
              Schema.of("next?").list("items", item),
              request -> {
                int limit = limit(request);
                List<T> found = lister.list(request, limit + 1);
                List<T> page = found.subList(0, Math.min(limit, found.size()));
                return Response.json(
                    json -> {
                      LedgerJson.array(json, "items", page, shape);
                      LedgerJson.optional(
                          json, "next", found.size() > limit ? cursor.apply(page.getLast()) : null);
                    });
              });
    }
  }

  static Call get(String path, String summary) {
    return new Call("GET", path, summary, List.of(), null);
  }

  static Call post(String path, String summary, Schema body) {
    return new Call("POST", path, summary, List.of(), body);
  }

  /** The values in the path, or null if it is not this route's. */
  @Nullable Map<String, String> match(String path) {
    String[] given = path.split("/", -1);
    String[] wanted = call.path.split("/", -1);
    if (given.length != wanted.length) {
      return null;
    }
    Map<String, String> values = new HashMap<>();
    for (int i = 0; i < wanted.length; i++) {
      if (wanted[i].startsWith("{") && !given[i].isEmpty()) {
        values.put(
            wanted[i].replaceAll("[{}]", ""), Request.unescape(given[i].replace("+", "%2B")));
      } else if (!wanted[i].equals(given[i])) {
        return null;
      }
    }
    return values;
  }

  /** A misspelt filter is refused: ignoring it would give rows that were not asked for. */
  Response answer(Request request, Map<String, String> pathValues) throws IOException {
    requireKnown(request, call.query.stream().map(Parameter::name).toList());
    Request whole = request;
    if (call.body != null) {
      whole = request.withJsonBody();
      requireKnown(whole, call.body.names());
    }
    return handler.handle(whole.with(pathValues));
  }

  private static void requireKnown(Request request, List<String> known) {
    for (String name : request.values().keySet()) {
      if (!known.contains(name)) {
        throw new Refusal(400, "there is no parameter \"" + name + "\". There are: " + known);
      }
    }
  }

  private static int limit(Request request) {
    Long limit = request.number("limit");
    if (limit != null && (limit < 1 || limit > MAX_PAGE)) {
      throw new Refusal(400, "limit must be from 1 to " + MAX_PAGE);
    }
    return limit == null ? DEFAULT_PAGE : limit.intValue();
  }
}
