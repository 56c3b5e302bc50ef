package org.soundtoll.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.swagger.v3.parser.OpenAPIV3Parser;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.soundtoll.licensing.Charge;

class ApiTest {
  @TempDir static Path folder;
  private static Shop shop;
  private static JsonNode description;

  @BeforeAll
  static void start() throws Exception {
    shop = new Shop(folder);
    description = Web.api(shop.console + "/api/openapi.json");
  }

  @AfterAll
  static void stop() throws Exception {
    shop.close();
  }

  /** Stricter than JSON Schema: a field that is not described is wrong too. */
  private static void assertFits(JsonNode value, JsonNode schema, String where) {
    String type = value.getNodeType().name().toLowerCase(Locale.ROOT);
    assertThat(schema.path("type").asText())
        .as(where)
        .isIn(type, value.isIntegralNumber() ? "integer" : type);
    if (schema.has("enum")) {
      assertThat(schema.get("enum")).as(where).contains(value);
    }
    schema
        .path("required")
        .forEach(name -> assertThat(value.has(name.asText())).as(where + name).isTrue());
    if (schema.has("properties")) {
      value.forEachEntry(
          (name, field) ->
              assertFits(field, schema.get("properties").path(name), where + "." + name));
    } else if (value.isArray()) {
      value.forEach(item -> assertFits(item, schema.get("items"), where + "[]"));
    }
  }

  @Test
  void theDescriptionIsValidOpenApiAndEveryAnswerFitsIt() throws Exception {
    assertThat(new OpenAPIV3Parser().readContents(description.toString()).getMessages()).isEmpty();
    int checked = 0;
    for (Map.Entry<String, JsonNode> path : description.get("paths").properties()) {
      JsonNode schema = path.getValue().at("/get/responses/200/content/application~1json/schema");
      String url =
          path.getKey().replace("charges/{id}", "charges/1").replace("{id}", "copper-wire");
      if (!schema.isMissingNode()) {
        assertFits(Web.api(shop.console + url), schema, url);
        checked++;
      }
    }
    assertThat(checked).isGreaterThan(10);
  }

  @Test
  void nothingIsAnsweredWithoutTheLoginOrOnTheReceiversPort() throws Exception {
    for (Map.Entry<String, JsonNode> path : description.get("paths").properties()) {
      String url = path.getKey().replace("{id}", "1");
      String method = path.getValue().has("get") ? "GET" : "POST";
      if (!url.equals("/api/login")) {
        assertThat(Web.send(method, shop.console + url, "").statusCode()).as(url).isEqualTo(401);
      }
      assertThat(Web.asOperator("GET", shop.pages + url, "").statusCode()).as(url).isEqualTo(404);
    }
  }

  @Test
  void aSessionNeedsJsonToChangeAnythingAndEndsWithLogout() throws Exception {
    String json = "application/json";
    String setCookie =
        Web.send(
                "POST",
                shop.console + "/api/login",
                "{\"password\":\"" + Web.PASSWORD + "\"}",
                "Content-Type",
                json)
            .headers()
            .firstValue("Set-Cookie")
            .orElseThrow();
    assertThat(setCookie).contains("HttpOnly", "SameSite=Strict");
    String cookie = setCookie.substring(0, setCookie.indexOf(';'));
    Charge charge = shop.offer();
    String url = shop.console + "/api/charges/" + charge.id() + "/rulings";
    String cancel = "{\"ruling\":\"cancel\"}";

    assertThat(
            Web.send("POST", url, cancel, "Cookie", cookie, "Content-Type", "text/plain")
                .statusCode())
        .isEqualTo(415);
    assertThat(Web.send("POST", url, cancel, "Cookie", cookie, "Content-Type", json).statusCode())
        .isEqualTo(200);
    assertThat(Web.send("POST", url, cancel, "Cookie", cookie, "Content-Type", json).statusCode())
        .isEqualTo(409);
    Web.send("POST", shop.console + "/api/logout", "", "Cookie", cookie, "Content-Type", json);
    assertThat(Web.send("GET", shop.console + "/api/totals", "", "Cookie", cookie).statusCode())
        .isEqualTo(401);
  }

  @Test
  void pagesJoinUpToTheWholeList() throws Exception {
    shop.offer();
    for (String list : List.of("charges", "matches", "tracks", "report", "outbox")) {
      String url = shop.console + "/api/" + list;
      List<JsonNode> joined = new ArrayList<>();
      String after = "";
      do {
        JsonNode page = Web.api(url + "?limit=2&after=" + after.replace("<s>", "%3Cs%3E"));
        page.get("items").forEach(joined::add);
        after = page.path("next").asText();
      } while (!after.isEmpty());

      assertThat(Web.api(url).get("items"))
          .as(list)
          .hasSizeGreaterThan(2)
          .containsExactlyElementsOf(joined);
    }
  }

  @Test
  void aWrongRequestIsToldWhatIsWrong() throws Exception {
    Map<String, String> causes =
        Map.of(
            "charges?stat=offered", "there is no parameter \"stat\"",
            "charges?state=paid", "state must be one of offered|",
            "charges?limit=501", "limit must be from 1 to 500",
            "charges?after=x", "after must be a whole number",
            "charges/9999", "there is no charge 9999",
            "report?from=03/04/2025", "is not a date such as",
            "report?from=2026&to=2025", "is after the last");
    for (Map.Entry<String, String> each : causes.entrySet()) {
      HttpResponse<String> response =
          Web.asOperator("GET", shop.console + "/api/" + each.getKey(), "");
      assertThat(response.statusCode()).isIn(400, 404);
      assertThat(Run.parse(response.body()).get("detail").asText()).contains(each.getValue());
    }
  }

  @Test
  void followingALinkChangesNothingAndALateAnswerIsRefused() throws Exception {
    Charge charge = shop.offer();
    String link = shop.link(charge);

    assertThat(Web.send("HEAD", link, "").statusCode()).isEqualTo(200);
    HttpResponse<String> page = Web.send("GET", link + "?answer=accept", "");
    assertThat(page.headers().firstValue("Referrer-Policy")).hasValue("no-referrer");
    assertThat(Web.send("POST", link, "").statusCode()).isEqualTo(400);
    assertThat(shop.state(charge)).isEqualTo("offered");

    assertThat(Web.send("POST", link, "answer=decline").statusCode()).isEqualTo(303);
    assertThat(Web.send("POST", link, "answer=accept").statusCode()).isEqualTo(409);
    assertThat(Web.send("GET", link.substring(0, link.length() - 1), "").body())
        .contains("This link does not work");
    assertThat(shop.server.stderr())
        .doesNotContain(link.substring(link.lastIndexOf('/')), Web.PASSWORD);
  }

  @Test
  void aReloadThatCannotListenLeavesTheOldServicesRunning() throws Exception {
    String good = Files.readString(shop.config);
    Files.writeString(
        shop.config, good + "radius: {listen: \"192.0.2.99:1813\", secret_file: secret}\n");
    Run.tool("bash", "-c", "kill -HUP " + shop.server.process().pid());
    shop.server.await(
        "the refusal", () -> shop.server.stderr().contains("cannot listen for RADIUS"));
    assertThat(Web.api(shop.console + "/api/totals").get("items")).isNotEmpty();

    Files.writeString(shop.config, good.replace("Example", "Renamed"));
    Run.tool("bash", "-c", "kill -HUP " + shop.server.process().pid());
    shop.server.await("the reload", () -> shop.server.stderr().contains("Reloaded"));
    assertThat(Web.send("GET", shop.link(shop.offer()), "").body()).contains("Renamed");
  }
}
