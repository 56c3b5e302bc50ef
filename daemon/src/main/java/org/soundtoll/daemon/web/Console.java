package org.soundtoll.daemon.web;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Currency;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The operator's console: static files that hold no data, and an API that needs the login. */
final class Console implements Handler {
  private static final Map<String, String> MEDIA_TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");
  private static final Schema TABLE =
      Schema.of("title path empty")
          .list("inputs", Schema.of("name label required:boolean"))
          .list("columns", Schema.of("heading field format"));

  private final Login login;
  private final List<Route> routes = new ArrayList<>();

  Console(Appliance appliance, Login login) {
    this.login = login;
    List<Section> sections =
        List.of(
            // One a line, in the order of the menu.
            new OverviewSection(appliance),
            new MatchesSection(appliance.licensing()),
            new ChargesSection(appliance.licensing()),
            new DisputesSection(appliance.licensing()),
            new ReportsSection(appliance.licensing()),
            new CatalogSection(appliance.licensing()),
            new PairsSection(appliance.catalog()),
            new SimilarSection(appliance.catalog()),
            new OutboxSection(appliance.licensing()));
    sections.forEach(section -> routes.addAll(section.routes()));
    routes.addAll(login.routes());
    routes.add(
        Route.get("/api/console", "The console's pages, and the currencies without two decimals.")
            .returns(
                Schema.of("decimals:object")
                    .list("pages", Schema.of("name title about").list("tables", TABLE)),
                _ -> layout(sections)));
    routes.add(
        Route.get("/api/openapi.json", "This description.")
            .returns(
                Schema.EMPTY,
                _ ->
                    Response.text(
                        200, "application/json", OpenApi.describe(routes).toPrettyString())));
  }

  @Override
  public Response handle(Request request) throws IOException {
    if (!request.path().startsWith("/api/")) {
      return file(request);
    }
    if (!request.path().equals(Login.PATH)) {
      login.require(request);
    }
    List<String> allowed = new ArrayList<>();
    for (Route route : routes) {
      Map<String, String> values = route.match(request.path());
      if (values != null && route.call().method().equals(request.method())) {
        return route.answer(request, values);
      } else if (values != null) {
        allowed.add(route.call().method());
      }
    }
    String methods = String.join(", ", allowed);
    return allowed.isEmpty()
        ? Response.problem(404, "there is no such route. /api/openapi.json lists them")
        : Response.problem(405, "only " + methods).with("Allow", methods);
  }

  private static Response file(Request request) throws IOException {
    String name = request.path().equals("/") ? "/index.html" : request.path();
    String type = MEDIA_TYPES.get(name.substring(name.lastIndexOf('.') + 1));
    String text =
        request.method().equals("GET") && name.matches("/[a-z-]+\\.[a-z]+")
            ? Resources.text("console" + name).orElse(null)
            : null;
    return type == null || text == null
        ? Response.problem(404, "there is no such page")
        : Response.text(200, type, text);
  }

  /**
   * A browser's own table of decimals follows habit and not ISO 4217, and would misplace points.
   */
  private static Response layout(List<Section> sections) throws IOException {
    Map<String, Integer> decimals = new TreeMap<>();
    for (Currency currency : Currency.getAvailableCurrencies()) {
      int digits = currency.getDefaultFractionDigits();
      if (digits >= 0 && digits != 2) {
        decimals.put(currency.getCurrencyCode(), digits);
      }
    }
    List<Section.Page> pages = sections.stream().map(Section::page).toList();
    return Response.text(
        200,
        "application/json",
        new ObjectMapper().writeValueAsString(Map.of("pages", pages, "decimals", decimals)));
  }
}
