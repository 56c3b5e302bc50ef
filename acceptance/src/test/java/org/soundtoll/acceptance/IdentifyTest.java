package org.soundtoll.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is a match and what is not, on real music, through {@code identify}. */
class IdentifyTest {
  private static final String BATTLE = Songs.NAMES.get(0);
  private static final String NEBULA = Songs.NAMES.get(1);
  private static final String TWINNED = Songs.NAMES.get(2);
  private static final String EDITED = Songs.NAMES.get(3);
  private static final String STRANGER = Songs.NAMES.get(4);
  private static final String DRONE = "singularity--march_thee_to_dis";

  @TempDir static Path folder;
  private static List<JsonNode> answers;
  private static String added;

  @BeforeAll
  static void identifyAll() throws Exception {
    Needs.tools("espeak-ng");
    Path battle = Songs.master(BATTLE);
    Path stranger = Songs.master(STRANGER);
    Path edit =
        make(
            "edit.wav",
            "-af aselect=not(between(t\\,15\\,28)),asetpts=N/SR/TB",
            Songs.master(EDITED));
    Path beforePause = Songs.master(Songs.NAMES.get(5));
    Path tone = make("tone.wav", "-f lavfi -i sine=220:d=30");
    Path silence = make("silence.wav", "-f lavfi -i anullsrc=d=30");
    added =
        Run.soundtoll(
                "catalog",
                "add",
                "--data",
                folder.resolve("data"),
                battle,
                Songs.master(NEBULA),
                Songs.master(DRONE),
                Songs.master(TWINNED),
                make("twin.flac", "-ar 48000", Songs.master(TWINNED)),
                Songs.master(EDITED),
                edit,
                make("pause.wav", "-af apad=pad_dur=50", beforePause),
                tone,
                silence)
            .exits(0)
            .stderr();
    Path speech = folder.resolve("speech.wav");
    Run.tool("espeak-ng", "-w", speech, "The sensor hears this, and it is no music. ".repeat(8));
    Path opening = make("opening.wav", "-t 20", battle);
    List<Path> files =
        new ArrayList<>(
            List.of(
                make("excerpt.mp3", "-ss 17.3 -t 20 -af volume=0.1", battle),
                make("late.mp3", "-af adelay=21000:all=1", battle),
                make("album.mp3", concat(3), battle, stranger, Songs.master(NEBULA)),
                make("twice.mp3", concat(2), battle, battle),
                make("borrowed.mp3", concat(2), opening, stranger),
                make("over-pause.mp3", "-ss 28 " + concat(2), beforePause, stranger),
                make("loop.mp3", "-af atrim=10:22,aloop=4:529200", battle),
                make("brief.mp3", "-ss 10 -t 5", battle),
                make("edit.mp3", "-vn", edit),
                make("tone.mp3", "-vn", tone),
                make("hiss.mp3", "-f lavfi -i anoisesrc=d=20:c=pink"),
                Songs.mp3(DRONE),
                Songs.mp3(EDITED),
                Songs.mp3(TWINNED),
                Songs.mp3(STRANGER),
                silence,
                speech));
    files.add(Files.writeString(folder.resolve("text.mp3"), "no audio"));
    files.add(folder.resolve("missing.mp3"));
    answers = identify("--json", "--explain", files).exits(1).lines();
  }

  private static String concat(int count) {
    return "-filter_complex concat=v=0:a=1:n=" + count;
  }

  private static Path make(String name, String options, Path... inputs) throws Exception {
    return Audio.ffmpeg(folder.resolve(name), options, inputs);
  }

  private static Run identify(Object... arguments) throws Exception {
    return Run.soundtoll("identify", "--data", folder.resolve("data"), List.of(arguments));
  }

  private static List<JsonNode> of(String name) {
    return answers.stream().filter(a -> a.get("file").asText().endsWith("/" + name)).toList();
  }

  private static List<String> said(String name) {
    return of(name).stream()
        .map(a -> (a.get("result").asText() + " " + a.at("/track/id").asText()).strip())
        .toList();
  }

  @Test
  void aQuietExcerptIsNamedWithItsPlaceInTheTrack() {
    assertThat(said("excerpt.mp3")).containsExactly("match " + BATTLE);
    assertThat(of("excerpt.mp3").getFirst().at("/evidence/offset_seconds").asDouble())
        .isCloseTo(17.3, within(0.1));
  }

  @Test
  void silenceBeforeATrackDoesNotHideIt() {
    assertThat(said("late.mp3")).containsExactly("match " + BATTLE);
  }

  @Test
  void anAlbumGivesEachTrackOnceWithWhereItLies() {
    assertThat(said("album.mp3")).containsExactly("match " + BATTLE, "match " + NEBULA);
    assertThat(of("album.mp3").get(0).get("end_seconds").asDouble()).isCloseTo(45, within(2.0));
    assertThat(of("album.mp3").get(1).get("start_seconds").asDouble()).isCloseTo(90, within(2.0));
    assertThat(said("twice.mp3")).containsExactly("match " + BATTLE);
  }

  @Test
  void aWorkThatBorrowsOrLoopsAPassageIsRefusedAndExplained() throws Exception {
    for (String name : List.of("borrowed.mp3", "over-pause.mp3", "loop.mp3")) {
      assertThat(said(name)).containsExactly("unknown");
      assertThat(of(name).getFirst().at("/near_miss/refusal").asText()).isEqualTo("only_a_passage");
    }
    assertThat(identify("--explain", folder.resolve("borrowed.mp3")).exits(0).stdout())
        .contains("only a passage agrees", BATTLE, "bits that differ");
  }

  @Test
  void anEditAndItsFullTrackEachWinTheirOwnCopy() {
    assertThat(said("edit.mp3")).containsExactly("match edit");
    assertThat(said(EDITED + ".mp3")).containsExactly("match " + EDITED);
    assertThat(of("edit.mp3").getFirst().at("/evidence/runner_up/id").asText()).isEqualTo(EDITED);
  }

  @Test
  void twinsAreAmbiguous() {
    assertThat(said(TWINNED + ".mp3")).containsExactly("ambiguous");
    assertThat(of(TWINNED + ".mp3").getFirst().get("candidates").findValuesAsText("id"))
        .containsExactlyInAnyOrder(TWINNED, "twin");
  }

  @Test
  void whatIsNoKnownMusicNeverMatchesEvenWhenTheCatalogueHoldsAToneAndSilence() {
    for (String name :
        List.of("tone.mp3", "hiss.mp3", "silence.wav", "speech.wav", STRANGER + ".mp3")) {
      assertThat(said(name)).as(name).containsExactly("unknown");
    }
    assertThat(added).contains("silence has too little sound");
  }

  @Test
  void musicOfLongHeldNotesIsNotTakenForATone() {
    assertThat(said(DRONE + ".mp3")).containsExactly("match " + DRONE);
  }

  @Test
  void fiveSecondsAreTooShort() {
    assertThat(said("brief.mp3")).containsExactly("too_short");
  }

  @Test
  void unreadableFilesGetTheirReasons() {
    assertThat(said("text.mp3")).containsExactly("unreadable");
    assertThat(of("missing.mp3").getFirst().get("reason").asText()).isEqualTo("no such file");
  }
}
