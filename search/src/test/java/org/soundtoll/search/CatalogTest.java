package org.soundtoll.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.soundtoll.search.SyntheticTracks.snippet;
import static org.soundtoll.search.SyntheticTracks.track;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.soundtoll.fingerprint.Fingerprint;

@Timeout(120)
class CatalogTest {
  @TempDir Path folder;

  private Catalog open() throws IOException {
    return Catalog.open(folder, SearchOptions.defaults());
  }

  private static void put(Catalog catalog, String id, Fingerprint track) throws IOException {
    CatalogWriter writer = catalog.writer();
    writer.put(id, "digest", track);
    writer.commit();
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1 << 17, 1 << 28})
  void randomChangesBesideMergesAgreeWithAMap(long hotBytes) throws IOException {
    SearchOptions options =
        new SearchOptions(
            Duration.ofSeconds(10), hotBytes, Duration.ofHours(1), SearchOptions.IndexSize.FULL);
    SplittableRandom random = new SplittableRandom(hotBytes);
    Map<String, Integer> seeds = new HashMap<>();
    Set<String> preferred = new HashSet<>();
    for (int opening = 0; opening < 4; opening++) {
      try (Catalog catalog = Catalog.open(folder, options)) {
        CatalogWriter writer = catalog.writer();
        for (int step = 0; step < 120; step++) {
          String id = "曲" + random.nextInt(25);
          int seed = random.nextInt();
          switch (random.nextInt(6)) {
            case 0 -> {
              writer.remove(id);
              seeds.remove(id);
              preferred.remove(id);
            }
            case 1 -> {
              if (seeds.containsKey(id)) {
                writer.setPreferred(id, preferred.add(id) || !preferred.remove(id));
                catalog.recordMatch(id);
              }
            }
            case 2 -> {
              writer.commit();
              assertHolds(catalog, seeds, preferred);
            }
            default -> {
              writer.put(id, "d" + seed, track(seed, 70));
              seeds.put(id, seed);
            }
          }
        }
        writer.commit();
      }
    }
    try (Catalog catalog = open()) {
      assertHolds(catalog, seeds, preferred);
      assertThat(catalog.statistics().segments()).isEqualTo(1);
    }
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files.filter(file -> file.toString().matches(".*\\.(tracks|index)"))).hasSize(2);
    }
  }

  private static void assertHolds(Catalog catalog, Map<String, Integer> seeds, Set<String> marked) {
    List<String> ids = new ArrayList<>();
    catalog.forEachId(ids::add);
    assertThat(ids).containsExactlyInAnyOrderElementsOf(seeds.keySet()).hasSize(catalog.size());
    seeds.forEach(
        (id, seed) -> {
          Fingerprint track = track(seed, 70);
          assertThat(catalog.digest(id)).isEqualTo("d" + seed);
          assertThat(catalog.fingerprint(id).words()).isEqualTo(track.words());
          assertThat(catalog.isPreferred(id)).isEqualTo(marked.contains(id));
          assertThat(catalog.nominate(snippet(track, 999)))
              .extracting(Nomination::trackId)
              .containsExactly(id);
        });
  }

  @Test
  void aReplacedOrRemovedTrackIsNoLongerFound() throws IOException {
    try (Catalog catalog = open()) {
      CatalogWriter writer = catalog.writer();
      for (int i = 0; i < 20; i++) {
        writer.put("t" + i, "", track(i, 70));
      }
      writer.commit();
      writer.put("t1", "", track(100, 70));
      writer.remove("t2");
      assertThat(catalog.nominate(snippet(track(2, 70), 0))).hasSize(1);
      writer.commit();
      assertThat(catalog.nominate(snippet(track(1, 70), 0))).isEmpty();
      assertThat(catalog.nominate(snippet(track(2, 70), 0))).isEmpty();
      assertThat(catalog.fingerprint("t2")).isNull();
    }
  }

  @Test
  void anotherWritersCommitTakesEffectByItself() throws Exception {
    try (Catalog serving = open()) {
      assertThat(serving.nominate(snippet(track(1, 70), 0))).isEmpty();
      try (Catalog writing = open()) {
        put(writing, "new", track(1, 70));
      }
      while (serving.nominate(snippet(track(1, 70), 0)).isEmpty()) {
        Thread.sleep(20);
      }
      assertThat(serving.contains("new")).isTrue();
    }
  }

  @Test
  void searchesNeverMissATrackWhileSegmentsAreSwapped() throws Exception {
    Fingerprint steady = track(-1, 70);
    AtomicBoolean done = new AtomicBoolean();
    try (Catalog catalog = open()) {
      put(catalog, "steady", steady);
      CompletableFuture<Void> searching =
          CompletableFuture.runAsync(
              () -> {
                do {
                  assertThat(catalog.nominate(snippet(steady, 77))).hasSize(1);
                  assertThat(catalog.fingerprint("steady")).isNotNull();
                } while (!done.get());
              });
      for (int i = 0; i < 60; i++) {
        put(catalog, "t" + i % 20, track(i, 70));
      }
      done.set(true);
      searching.get();
    }
  }

  @Test
  void emptySilentAndTinyTracksAreKept() throws IOException {
    try (Catalog catalog = open()) {
      put(catalog, "empty", track(1, 0));
      put(catalog, "silent", SyntheticTracks.sounding(new long[500], 500));
      put(catalog, "tiny", track(2, 9));
      assertThat(catalog.size()).isEqualTo(3);
      assertThat(catalog.nominate(snippet(track(2, 9), 64))).hasSize(1);
      assertThat(catalog.nominate(snippet(catalog.fingerprint("silent"), 0))).isEmpty();
    }
  }

  @Test
  void onlyATrackInTheCatalogueCanBePreferred() throws IOException {
    try (Catalog catalog = open()) {
      CatalogWriter writer = catalog.writer();
      writer.setPreferred("later", true);
      writer.commit();
      put(catalog, "later", track(1, 70));
      assertThat(catalog.isPreferred("later")).isFalse();
    }
  }

  @Test
  void anIdOutsideTheLimitsIsRefused() throws IOException {
    try (Catalog catalog = open()) {
      for (String id : List.of("", "x".repeat(4097))) {
        assertThatThrownBy(() -> put(catalog, id, track(1, 70))).hasMessageContaining("4096 bytes");
      }
    }
  }

  @Test
  void readingAMissingCatalogueCreatesNothing() throws IOException {
    try (Catalog catalog = Catalog.open(folder.resolve("none"), SearchOptions.defaults())) {
      assertThat(catalog.nominate(snippet(track(1, 70), 0))).isEmpty();
    }
    assertThat(folder).isEmptyDirectory();
  }
}
