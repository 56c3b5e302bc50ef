package org.soundtoll.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.soundtoll.search.SyntheticTracks.snippet;
import static org.soundtoll.search.SyntheticTracks.track;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Snippet;

class NominationTest {
  private static final int SPACING_BITS = 215 * 64;

  @TempDir Path folder;

  private Catalog catalogOf(SearchOptions options, Fingerprint... tracks) throws IOException {
    Catalog catalog = Catalog.open(folder, options);
    CatalogWriter writer = catalog.writer();
    for (int i = 0; i < tracks.length; i++) {
      writer.put("t" + i, "", tracks[i]);
    }
    writer.commit();
    return catalog;
  }

  private Catalog catalogOf(Fingerprint... tracks) throws IOException {
    return catalogOf(SearchOptions.defaults(), tracks);
  }

  @ParameterizedTest
  @CsvSource({"0, 200", "0.1, 198", "0.2, 80"})
  void aSnippetInAWindowNominatesItsTrackAtItsSample(double errors, int least) throws IOException {
    Fingerprint[] tracks =
        IntStream.range(0, 150).mapToObj(i -> track(i, 2000)).toArray(Fingerprint[]::new);
    SplittableRandom random = new SplittableRandom(1);
    int found = 0;
    try (Catalog catalog = catalogOf(tracks)) {
      for (int trial = 0; trial < 200; trial++) {
        int track = random.nextInt(tracks.length);
        int bit = random.nextInt(9) * SPACING_BITS + random.nextInt(3500);
        int phase = 4 * random.nextInt(8);
        for (Nomination hit : catalog.nominate(snippet(tracks[track], bit, phase, errors, trial))) {
          assertThat(hit.trackId()).isEqualTo("t" + track);
          assertThat(hit.offset()).isEqualTo(32L * bit - phase);
          found++;
        }
      }
    }
    assertThat(found).isBetween(least, 200);
  }

  @Test
  void aWidenedSearchNominatesWhatTheUsualOneRefuses() throws IOException {
    Fingerprint track = track(1, 64);
    try (Catalog catalog = catalogOf(track, track(2, 64))) {
      List<Snippet> noisy =
          IntStream.range(0, 100).mapToObj(i -> snippet(track, 30 * i, 0, 0.32, i)).toList();
      assertThat(noisy.stream().flatMap(one -> catalog.nominate(one).stream())).isEmpty();
      assertThat(noisy.stream().flatMap(one -> catalog.widened(0.38).nominate(one).stream()))
          .filteredOn(hit -> hit.trackId().equals("t0"))
          .hasSizeGreaterThan(20);
    }
  }

  @Test
  void theCompactIndexIsSmallerAndStillNominatesACleanCopy() throws IOException {
    Fingerprint[] tracks =
        IntStream.range(0, 50).mapToObj(i -> track(i, 2000)).toArray(Fingerprint[]::new);
    SearchOptions compact =
        new SearchOptions(
            Duration.ofSeconds(10), 0, Duration.ofHours(1), SearchOptions.IndexSize.COMPACT);
    try (Catalog catalog = catalogOf(tracks)) {
      long fullBytes = catalog.statistics().fileBytes();
      CatalogRepair.rebuild(folder, compact);
      catalog.refresh();
      assertThat(catalog.statistics().fileBytes()).isLessThan(fullBytes / 2);
      for (int i = 0; i < tracks.length; i++) {
        assertThat(catalog.nominate(snippet(tracks[i], SPACING_BITS + 67 * i, 8, 0.03, i)))
            .extracting(Nomination::trackId)
            .containsExactly("t" + i);
      }
    }
  }

  @Test
  void anUnknownSnippetNominatesNothing() throws IOException {
    try (Catalog catalog = catalogOf(track(1, 500))) {
      assertThat(catalog.nominate(snippet(track(2, 500), 100))).isEmpty();
    }
  }

  @Test
  void theFirstWindowStartsWithTheSoundAndMayBeTheOnlyOne() throws IOException {
    Fingerprint late = SyntheticTracks.sounding(track(1, 900).words(), 100);
    SearchOptions firstOnly =
        new SearchOptions(Duration.ZERO, 0, Duration.ofHours(1), SearchOptions.IndexSize.FULL);
    try (Catalog catalog = catalogOf(firstOnly, late)) {
      assertThat(catalog.nominate(snippet(late, 50 * 64))).isEmpty();
      assertThat(catalog.nominate(snippet(late, 150 * 64))).hasSize(1);
      assertThat(catalog.nominate(snippet(late, 100 * 64 + SPACING_BITS))).isEmpty();
    }
  }

  @Test
  void aLoopingTrackDoesNotCrowdOutItsTwin() throws IOException {
    long[] loop = track(1, 16).words();
    long[] looping = new long[20_000];
    Arrays.setAll(looping, word -> loop[word % 16]);
    long[] once = track(2, 300).words();
    System.arraycopy(loop, 0, once, 10, 16);
    once[12] ^= 0xFFFF;
    Fingerprint track = SyntheticTracks.sounding(looping, 0);
    try (Catalog catalog = catalogOf(track, SyntheticTracks.sounding(once, 0))) {
      List<Nomination> hits = catalog.nominate(snippet(track, 64));
      assertThat(hits)
          .extracting(Nomination::trackId)
          .containsExactly("t0", "t0", "t0", "t0", "t1");
    }
  }

  @Test
  void aTrackWhoseEveryBucketIsCrowdedIsStillFound() throws IOException {
    long keyBits = 0x9249249249249249L;
    Fingerprint[] tracks = new Fingerprint[40];
    for (int i = 0; i < tracks.length; i++) {
      // Two bits in three are the same in every track.
      long[] words = track(i, 64).words();
      Arrays.setAll(words, word -> words[word] & keyBits >>> (2 * word % 3));
      tracks[i] = SyntheticTracks.sounding(words, 0);
    }
    try (Catalog catalog = catalogOf(tracks)) {
      assertThat(catalog.nominate(snippet(tracks[39], 700)).getFirst().trackId()).isEqualTo("t39");
    }
  }
}
