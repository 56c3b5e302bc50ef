package org.soundtoll.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.soundtoll.cluster.call.PackedSnippet;
import org.soundtoll.cluster.sensor.Tape;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.MemoryBudget;
import org.soundtoll.fingerprint.Recording;
import org.soundtoll.fingerprint.Snippet;
import org.soundtoll.search.Catalog;
import org.soundtoll.search.CatalogWriter;
import org.soundtoll.search.Nomination;
import org.soundtoll.search.Recognition;
import org.soundtoll.search.Recognizer;
import org.soundtoll.search.SearchOptions;
import org.soundtoll.search.TrackIndex;

/** Real music that is heard with no catalogue in reach, and decided later from what was kept. */
class ReviewTest {
  private static final List<String> KNOWN = Songs.NAMES.subList(0, 3);

  @TempDir static Path folder;
  private static Catalog catalog;

  private record OutOfReach(Tape tape) implements TrackIndex {
    @Override
    public List<Nomination> nominate(Snippet snippet) {
      tape.add(PackedSnippet.pack(snippet));
      return List.of();
    }

    @Override
    public Fingerprint fingerprint(String trackId) {
      return null;
    }

    @Override
    public boolean isPreferred(String trackId) {
      return false;
    }

    @Override
    public boolean isPartial() {
      return true;
    }
  }

  @BeforeAll
  static void fill() throws Exception {
    catalog = Catalog.open(folder.resolve("catalog"), SearchOptions.defaults());
    CatalogWriter writer = catalog.writer();
    for (String name : KNOWN) {
      try (Recording master = Audio.open(Songs.master(name))) {
        writer.put(name, "", master.fingerprint());
      }
    }
    writer.commit();
  }

  @AfterAll
  static void close() {
    if (catalog != null) {
      catalog.close();
    }
  }

  private static List<Recognition> later(Path file) throws Exception {
    try (Recording recording = Audio.open(file);
        Tape tape = new Tape(MemoryBudget.unlimited())) {
      new Recognizer(new OutOfReach(tape)).recognize(recording);
      return new Recognizer(catalog).review(tape.transcript(recording));
    }
  }

  private static void assertNames(Path file, String id) throws Exception {
    assertThat(later(file))
        .singleElement()
        .isInstanceOfSatisfying(
            Recognition.Match.class, match -> assertThat(match.evidence().trackId()).isEqualTo(id));
  }

  @Test
  void wholeCopiesAndAnExcerptAreNamedAndAStrangerIsNot() throws Exception {
    for (String name : KNOWN) {
      assertNames(Songs.mp3(name), name);
    }
    Path master = Songs.master(KNOWN.getFirst());
    assertNames(
        Audio.ffmpeg(folder.resolve("cut.mp3"), "-ss 13.37 -t 20", master), KNOWN.getFirst());
    assertThat(later(Songs.mp3(Songs.NAMES.getLast())))
        .singleElement()
        .isInstanceOf(Recognition.Unknown.class);
  }
}
