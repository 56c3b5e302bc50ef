package org.soundtoll.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A catalogue of real music in which labels delivered some recordings twice. */
class SharedAudioTest {
  private static final String FIRST = Songs.NAMES.get(0);
  private static final String SECOND = Songs.NAMES.get(1);
  private static final String THIRD = Songs.NAMES.get(2);

  @TempDir static Path folder;
  private static Path data;
  private static List<JsonNode> pairs;

  @BeforeAll
  static void audit() throws Exception {
    data = folder.resolve("data");
    Path twins = Files.createDirectory(folder.resolve("twins"));
    Audio.ffmpeg(twins.resolve("x-low.mp3"), "-b:a 48k", Songs.master(FIRST));
    Audio.ffmpeg(twins.resolve("x-opus.opus"), "-b:a 48k", Songs.master(SECOND));
    String excerpt = "-af atrim=start_sample=441041:duration=20";
    Audio.ffmpeg(twins.resolve("x-excerpt.wav"), excerpt, Songs.master(THIRD));
    for (int i = 3; i < 5; i++) {
      String late = "-af adelay=1323019S:all=1";
      Audio.ffmpeg(twins.resolve("late-" + i + ".flac"), late, Songs.master(Songs.NAMES.get(i)));
    }
    List<Path> masters =
        List.of(
            Songs.master(FIRST),
            Songs.master(SECOND),
            Songs.master(THIRD),
            Songs.master(Songs.NAMES.get(3)));
    Run.soundtoll("catalog", "add", "--data", data, masters, twins).exits(0);
    pairs = catalog("audit").exits(0).lines();
  }

  private static Run catalog(String command, Object... arguments) throws Exception {
    return Run.soundtoll("catalog", command, "--data", data, "--json", List.of(arguments));
  }

  private static JsonNode identify(Path file) throws Exception {
    return Run.soundtoll("identify", "--data", data, "--json", file).exits(0).lines().getFirst();
  }

  @Test
  void theAuditFindsEachTwinAndSilencePairsNothing() {
    assertThat(pairs)
        .extracting(pair -> pair.get("a").asText() + " " + pair.get("b").asText())
        .containsExactlyInAnyOrder(
            FIRST + " x-low",
            SECOND + " x-opus",
            THIRD + " x-excerpt",
            "late-3 " + Songs.NAMES.get(3));
    assertThat(pairs.subList(0, 3))
        .allSatisfy(
            pair -> assertThat(pair.get("shared_seconds").asDouble()).isBetween(38.0, 45.1));
    JsonNode excerpt = pairs.getLast();
    assertThat(excerpt.get("shared_seconds").asDouble()).isBetween(19.0, 20.1);
    assertThat(excerpt.at("/passages/0/a_start_seconds").asDouble()).isBetween(9.8, 10.3);
  }

  @Test
  void similarListsTheTwinWithinAThresholdAndFirstAmongTheNearest() throws Exception {
    assertThat(catalog("similar", "x-excerpt", "--max-ber", 0.25).exits(0).lines())
        .extracting(line -> line.get("id").asText())
        .containsExactly(THIRD);
    List<JsonNode> nearest = catalog("similar", FIRST, "--top", 3).exits(0).lines();
    assertThat(nearest.getFirst().get("id").asText()).isEqualTo("x-low");
    assertThat(nearest)
        .extracting(line -> line.get("bit_error_rate").asDouble())
        .hasSize(3)
        .isSorted();
  }

  @Test
  void aLimitOutOfRangeOrAnUnknownIdIsExplained() throws Exception {
    assertThat(catalog("similar", FIRST, "--max-ber", 25).exits(2).stderr())
        .contains("from 0 to 0.5");
    assertThat(catalog("similar", FIRST, "--top", 0).exits(2).stderr()).contains("from 1 to 1000");
    assertThat(catalog("prefer", "nobody").exits(1).stderr())
        .contains("no track has the id \"nobody\"");
  }

  @Test
  void markingOneOfAPairTurnsAnAmbiguousCopyIntoAMatch() throws Exception {
    Path copy = Songs.mp3(FIRST);
    assertThat(identify(copy).get("result").asText()).isEqualTo("ambiguous");
    catalog("prefer", "x-low").exits(0);
    assertThat(identify(copy).at("/track/id").asText()).isEqualTo("x-low");
    catalog("prefer", "x-low", "--undo").exits(0);
    assertThat(identify(copy).get("result").asText()).isEqualTo("ambiguous");
  }

  @Test
  void verifyFindsADamagedIndexAndRebuildRestoresIt() throws Exception {
    Path copy = folder.resolve("damaged");
    Run.tool("cp", "-r", data, copy);
    try (var files = Files.newDirectoryStream(copy.resolve("catalog"), "*.index")) {
      Files.writeString(files.iterator().next(), "overwritten");
    }
    assertThat(Run.soundtoll("catalog", "verify", "--data", copy).exits(1).stdout())
        .contains(".index: its header is damaged");
    assertThat(Run.soundtoll("catalog", "rebuild", "--data", copy).exits(0).stdout())
        .contains(": 9");
    Run.soundtoll("catalog", "verify", "--data", copy).exits(0);
  }

  @Test
  void theConsoleSettlesAnOpenPairAndNarrowsASearch() throws Exception {
    Path copy = folder.resolve("served");
    Run.tool("cp", "-r", data, copy);
    Files.writeString(folder.resolve("password"), Web.PASSWORD);
    String address = "127.0.0.1:" + Needs.freePort();
    Path config =
        Files.writeString(
            folder.resolve("console.yaml"),
            "console: {listen: \"" + address + "\", password_file: password}\n");
    String api = "http://" + address + "/api/";
    try (Run server = Run.soundtoll("serve", "--data", copy, "--config", config);
        Browser browser = new Browser()) {
      server.await("the console", () -> server.stderr().contains("Ready"));
      browser.open("http://" + address + "/#pairs");
      browser.find("input[type=password]").sendKeys(Web.PASSWORD + "\n");
      browser.find("button", "Charge this").click();
      server.await("the mark", () -> Web.api(api + "pairs").get("items").size() == 3);
      assertThat(Web.api(api + "pairs?state=settled").at("/items/0/preferred"))
          .isEqualTo(pairs.getFirst().get("a"));
      browser.open("http://" + address + "/#pairs?state=all");
      browser.find("span", "Charged");
      browser.screenshot("shared-audio");
      browser.find("a", "x-low").click();
      browser.find("h1", "Similar tracks");
      browser.find("td", FIRST);
      browser.screenshot("similar-tracks");
      browser.find("input[name=max_ber]").sendKeys("0,001");
      browser.find("p", "No other track");
      assertThat(Web.asOperator("GET", api + "similar?id=x-low&max_ber=2", "").body())
          .contains("from 0 to 0.5");
    }
  }
}
