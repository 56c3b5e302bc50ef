package org.soundtoll.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.soundtoll.search.Waves.cut;
import static org.soundtoll.search.Waves.join;
import static org.soundtoll.search.Waves.noise;
import static org.soundtoll.search.Waves.noisy;
import static org.soundtoll.search.Waves.silence;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.soundtoll.search.SimilarTracks.Method;
import org.soundtoll.search.SimilarTracks.Similar;

class SimilarTracksTest {
  @TempDir static Path folder;
  private static Catalog catalog;

  @BeforeAll
  static void fill() throws IOException {
    float[] master = noise(0, 30);
    Map<String, float[]> waves = new TreeMap<>();
    waves.put("master", master);
    waves.put("05", noisy(master, 0.05, -1));
    waves.put("20", noisy(master, 0.2, -2));
    waves.put("35", noisy(master, 0.35, -3));
    waves.put("excerpt", cut(master, 32 * 9000 + 14, 12));
    waves.put("same start", join(cut(master, 0, 4), noise(-4, 26)));
    waves.put("removed", master);
    waves.put("mute", silence(20));
    waves.put("click", join(noise(-5, 0.3), silence(20)));
    waves.put("other click", join(noise(-6, 0.3), silence(20)));
    IntStream.range(1, 20).forEach(i -> waves.put("other" + i, noise(i, 5)));
    catalog = Catalog.open(folder, SearchOptions.defaults());
    Waves.put(catalog, waves);
    CatalogWriter writer = catalog.writer();
    writer.remove("removed");
    writer.commit();
  }

  @AfterAll
  static void close() {
    catalog.close();
  }

  private static List<String> ids(String id, double maxRate, int count, Method method) {
    return new SimilarTracks(catalog)
        .find(id, maxRate, count, method).stream().map(Similar::id).toList();
  }

  @Test
  void aWiderThresholdAddsTheFartherTracksInOrder() {
    assertThat(ids("master", 0.01, 99, Method.SCAN)).containsExactly("excerpt");
    assertThat(ids("master", 0.1, 99, Method.SCAN)).containsExactly("excerpt", "05");
    assertThat(ids("master", 0.3, 99, Method.SCAN)).containsExactly("excerpt", "05", "20");
    assertThat(ids("master", 0.4, 99, Method.SCAN)).containsExactly("excerpt", "05", "20", "35");
  }

  @ParameterizedTest
  @EnumSource
  void theNearestComeFirstByEitherMethod(Method method) {
    assertThat(ids("master", 0.5, 5, method))
        .containsExactly("excerpt", "05", "20", "35", "same start");
  }

  @Test
  void aShorterListIsTheStartOfALongerOne() {
    assertThat(ids("master", 0.5, 99, Method.SCAN))
        .hasSize(26)
        .startsWith(ids("master", 0.5, 12, Method.SCAN).toArray(String[]::new));
  }

  @Test
  void anExcerptFindsItsWholeTrack() {
    assertThat(ids("excerpt", 0.02, 99, Method.SCAN)).containsExactly("master");
  }

  @Test
  void silenceResemblesNothing() {
    assertThat(ids("mute", 0.4, 99, Method.SCAN)).isEmpty();
    assertThat(ids("click", 0.4, 99, Method.SCAN)).isEmpty();
  }

  @Test
  void anUnknownTrackOrALimitOutOfRangeIsRefused() {
    assertThatThrownBy(() -> ids("removed", 0.3, 1, Method.SCAN))
        .isInstanceOf(NoSuchElementException.class);
    assertThatThrownBy(() -> ids("master", Double.NaN, 1, Method.SCAN))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> ids("master", 0.3, 0, Method.SCAN))
        .isInstanceOf(IllegalArgumentException.class);
  }
}
