package org.soundtoll.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The demo, and the catalogue's commands on the demo's music. They need no other tool. */
class CatalogCommandTest {
  @TempDir static Path demo;
  private static String shown;
  @TempDir Path folder;

  @BeforeAll
  static void runTheDemo() throws Exception {
    shown = Run.soundtoll("demo", "--keep", demo).exits(0).stdout();
  }

  private Run catalog(String command, Object... arguments) throws Exception {
    return Run.soundtoll(
        "catalog", command, "--json", "--data", folder.resolve("data"), List.of(arguments));
  }

  private static List<String> field(Run run, String name) throws Exception {
    return run.lines().stream().map(line -> line.get(name).asText()).toList();
  }

  @Test
  void theDemoGivesNoticesForADownloadAndAMailAndNoneForTheStranger() {
    assertThat(shown.lines().filter(line -> line.contains("Notice to")))
        .satisfiesExactly(
            line -> assertThat(line).contains("192.0.2.17", "Copper Wire", "1.29 EUR"),
            line -> assertThat(line).contains("first@example.net", "Night Packets"),
            line -> assertThat(line).contains("second@example.org", "Night Packets"));
    assertThat(shown).contains("unknown 1");
  }

  @Test
  void addingAgainChangesNothingAndRemovingTakesATrackOut() throws Exception {
    List<JsonNode> added =
        catalog("add", "--manifest", demo.resolve("catalogue.csv")).exits(0).lines();
    assertThat(added.getLast().get("price_minor").asInt()).isEqualTo(150);
    // The folder also holds a capture, a manifest and a data directory, which are passed over.
    Run again = catalog("add", demo).exits(0);
    assertThat(field(again, "status")).containsExactly("unchanged", "unchanged", "unchanged");
    assertThat(field(again, "isrc")).startsWith("ZZDEM2600001");
    assertThat(catalog("remove", "slow-start", "nothing").exits(1).stderr())
        .contains("\"nothing\"");
    assertThat(field(catalog("list").exits(0), "id"))
        .containsExactly("copper-wire", "night-packets");
  }

  @Test
  void otherAudioTakesOverAnIdOnlyWhenAsked() throws Exception {
    Path impostor = Files.copy(demo.resolve("slow-start.mp3"), folder.resolve("copper-wire.mp3"));
    Path broken = Files.writeString(folder.resolve("broken.mp3"), "no audio");
    Run first = catalog("add", broken, demo.resolve("copper-wire.mp3"), impostor).exits(1);
    assertThat(field(first, "id")).containsExactly("copper-wire");
    assertThat(first.stderr())
        .contains("broken.mp3: not MP3", "is taken by")
        .doesNotContain("\tat ");
    assertThat(catalog("add", impostor).exits(1).stderr()).contains("--replace");
    Run replaced = catalog("add", "--replace", impostor).exits(0);
    assertThat(field(replaced, "status")).containsExactly("replaced");
    assertThat(replaced.stderr()).doesNotContain("differ");
  }

  @Test
  void audioThatTakesOverTheTermsOfAnotherTitleIsPointedOut() throws Exception {
    catalog("add", "--manifest", demo.resolve("catalogue.csv")).exits(0);
    Path impostor = Files.copy(demo.resolve("slow-start.mp3"), folder.resolve("copper-wire.mp3"));
    byte[] id3v1 = Arrays.copyOf("TAGAnother work".getBytes(StandardCharsets.US_ASCII), 128);
    Files.write(impostor, id3v1, StandardOpenOption.APPEND);
    assertThat(catalog("add", "--replace", impostor).exits(0).stderr())
        .contains("copper-wire has tags that differ from the terms");
  }

  @Test
  void aBadManifestImportsNothing() throws Exception {
    Path manifest =
        Files.writeString(
            folder.resolve("bad.csv"),
            "file,price\n%s,1.29\n%s,cheap\n"
                .formatted(demo.resolve("copper-wire.mp3"), demo.resolve("slow-start.mp3")));
    assertThat(catalog("add", "--manifest", manifest).exits(1).stderr()).contains("bad.csv:3");
    assertThat(catalog("list").exits(0).lines()).isEmpty();
  }
}
