package org.soundtoll.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.soundtoll.search.SyntheticTracks.snippet;
import static org.soundtoll.search.SyntheticTracks.track;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.soundtoll.fingerprint.Fingerprint;

@Timeout(60)
class TiersTest {
  private static final int WORDS = 70;
  private static final long BUDGET = 40 << 10;
  private static final SearchOptions OPTIONS =
      new SearchOptions(Duration.ZERO, BUDGET, Duration.ofSeconds(1), SearchOptions.IndexSize.FULL);

  @TempDir Path folder;

  @BeforeEach
  void fill() throws IOException {
    try (Catalog catalog = Catalog.open(folder, OPTIONS)) {
      CatalogWriter writer = catalog.writer();
      for (int i = 0; i < 100; i++) {
        writer.put("t" + i, "", track(i, WORDS));
      }
      writer.commit();
    }
  }

  private static Tier tierOf(Catalog catalog, int track) {
    return catalog.nominate(snippet(track(track, WORDS), 300)).getFirst().tier();
  }

  /** Plays ten tracks, which is all that the budget holds, until they are hot. */
  private static void playUntilHot(Catalog catalog, int first) throws InterruptedException {
    while (IntStream.range(first, first + 10).anyMatch(i -> tierOf(catalog, i) == Tier.COLD)) {
      IntStream.range(first, first + 10).forEach(i -> catalog.recordMatch("t" + i));
      Thread.sleep(20);
    }
  }

  @Test
  void aCatalogueWithinTheBudgetIsAllHot() throws IOException {
    try (Catalog catalog = Catalog.open(folder, SearchOptions.defaults())) {
      assertThat(tierOf(catalog, 5)).isEqualTo(Tier.HOT);
      assertThat(catalog.statistics().coldTracks()).isZero();
    }
  }

  @Test
  void newHitsDisplaceOldOnesWithinTheBudgetAndAreRememberedAcrossARestart() throws Exception {
    try (Catalog catalog = Catalog.open(folder, OPTIONS)) {
      playUntilHot(catalog, 0);
      playUntilHot(catalog, 50);
      assertThat(tierOf(catalog, 3)).isEqualTo(Tier.COLD);
      CatalogStatistics statistics = catalog.statistics();
      assertThat(statistics.hotBytes()).isBetween(BUDGET / 2, BUDGET);
      assertThat(statistics.promotions() - statistics.demotions()).isEqualTo(10);
      assertThat(statistics.demotions()).isGreaterThanOrEqualTo(10);
    }
    try (Catalog catalog = Catalog.open(folder, OPTIONS)) {
      assertThat(tierOf(catalog, 55)).isEqualTo(Tier.HOT);
      assertThat(tierOf(catalog, 5)).isEqualTo(Tier.COLD);
    }
  }

  @Test
  void aHotHitDoesNotHideABetterColdOne() throws Exception {
    try (Catalog catalog = Catalog.open(folder, OPTIONS)) {
      playUntilHot(catalog, 0);
      Fingerprint twin = track(4, WORDS);
      twin.words()[6] ^= 0xFF;
      CatalogWriter writer = catalog.writer();
      writer.put("twin", "", twin);
      writer.commit();
      assertThat(catalog.nominate(snippet(twin, 300)))
          .extracting(Nomination::trackId, Nomination::tier)
          .containsExactly(tuple("twin", Tier.COLD), tuple("t4", Tier.HOT));
    }
  }

  @Test
  void aHotTrackThatIsRemovedOrReplacedLeavesTheHotTierAtOnce() throws Exception {
    try (Catalog catalog = Catalog.open(folder, OPTIONS)) {
      playUntilHot(catalog, 0);
      CatalogWriter writer = catalog.writer();
      writer.remove("t1");
      writer.put("t2", "", track(200, WORDS));
      writer.commit();
      assertThat(catalog.nominate(snippet(track(1, WORDS), 0))).isEmpty();
      assertThat(catalog.nominate(snippet(track(2, WORDS), 0))).isEmpty();
      assertThat(catalog.fingerprint("t2").words()).isEqualTo(track(200, WORDS).words());
    }
  }

  @Test
  void aDamagedPopularTrackCostsOnlyItself() throws Exception {
    try (Catalog catalog = Catalog.open(folder, OPTIONS)) {
      playUntilHot(catalog, 0);
    }
    // Once it is open, as in a file that is too large to be tested at the start.
    try (Catalog catalog = Catalog.open(folder, OPTIONS);
        var files = Files.newDirectoryStream(folder, "*.tracks");
        RandomAccessFile tracks = new RandomAccessFile(files.iterator().next().toFile(), "rw")) {
      tracks.seek(200);
      tracks.writeLong(0);
      assertThat(tierOf(catalog, 5)).isEqualTo(Tier.HOT);
      assertThatThrownBy(() -> catalog.fingerprint("t0")).hasMessageContaining("damaged");
    }
  }

  @Test
  void damagedPopularityCostsOnlyItself() throws IOException {
    Files.writeString(folder.resolve("popularity"), "STOLLPOP?");
    try (Catalog catalog = Catalog.open(folder, OPTIONS)) {
      assertThat(tierOf(catalog, 5)).isEqualTo(Tier.COLD);
    }
  }
}
