package org.soundtoll.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.soundtoll.search.Waves.cut;
import static org.soundtoll.search.Waves.join;
import static org.soundtoll.search.Waves.noise;
import static org.soundtoll.search.Waves.noisy;
import static org.soundtoll.search.Waves.silence;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CatalogAuditTest {
  @TempDir Path folder;
  private Catalog catalog;
  private CatalogAudit audit;

  @BeforeEach
  void open() throws IOException {
    catalog = Catalog.open(folder, SearchOptions.defaults());
    audit = new CatalogAudit(catalog);
  }

  @AfterEach
  void close() {
    catalog.close();
  }

  private List<SharedAudio> pairsOf(Map<String, float[]> waves) throws IOException {
    Waves.put(catalog, waves);
    return audit.run(share -> {}).pairs();
  }

  @Test
  void anExcerptIsFoundAtEverySampleOfABitWithItsPlaceAndLength() throws IOException {
    Map<String, float[]> waves = new TreeMap<>();
    for (int sample = 0; sample < 32; sample++) {
      float[] whole = noise(sample, 20);
      waves.put(sample + " a", whole);
      waves.put(sample + " b", noisy(cut(whole, 32 * 6890 + sample, 12), 0.03, ~sample));
    }
    assertThat(pairsOf(waves))
        .hasSize(32)
        .allSatisfy(
            pair -> {
              assertThat(pair.b()).isEqualTo(pair.a().replace('a', 'b'));
              assertThat(pair.seconds()).isCloseTo(12, within(0.3));
              assertThat(pair.passages()).hasSize(1);
              assertThat(pair.passages().getFirst().aStartSeconds()).isCloseTo(5, within(0.2));
              assertThat(pair.passages().getFirst().bStartSeconds()).isCloseTo(0, within(0.2));
            });
  }

  @Test
  void anEditIsReportedPieceByPiece() throws IOException {
    float[] album = noise(1, 60);
    float[] edit = join(cut(album, 441_000 * 4 + 7, 15), noise(2, 5), cut(album, 0, 10));
    List<SharedAudio> pairs = pairsOf(Map.of("album", album, "edit", edit));
    assertThat(pairs).hasSize(1);
    assertThat(pairs.getFirst().passages())
        .extracting(
            p ->
                List.of(
                    Math.round(p.aStartSeconds()),
                    Math.round(p.bStartSeconds()),
                    Math.round(p.seconds())))
        .containsExactly(List.of(0L, 20L, 10L), List.of(40L, 0L, 15L));
  }

  @Test
  void aLoopCountsOnlyAsOftenAsBothTracksPlayIt() throws IOException {
    float[] loop = noise(1, 10);
    assertThat(pairsOf(Map.of("five", join(loop, loop, loop, loop, loop), "two", join(loop, loop))))
        .singleElement()
        .satisfies(pair -> assertThat(pair.seconds()).isCloseTo(20, within(0.5)));
  }

  @Test
  void silenceAndShortQuotationsPairNothing() throws IOException {
    float[] quoted = noise(9, 4);
    assertThat(
            pairsOf(
                Map.of(
                    "one", join(silence(30), noise(1, 15), quoted, silence(30)),
                    "two", join(silence(30), noise(2, 15), quoted, silence(30)),
                    "mute", silence(40),
                    "also mute", silence(40),
                    "empty", silence(0))))
        .isEmpty();
  }

  @Test
  void aTrackThatIsDeliveredFortyTimesMakesEveryPair() throws IOException {
    Map<String, float[]> waves = new TreeMap<>();
    float[] hit = noise(1, 10);
    IntStream.range(0, 40).forEach(label -> waves.put("label" + label, hit));
    assertThat(pairsOf(waves)).hasSize(40 * 39 / 2);
  }

  @Test
  void progressRisesToTheEnd() throws IOException {
    Waves.put(catalog, Map.of("one", noise(1, 10), "two", noise(2, 10)));
    List<Double> shares = new ArrayList<>();
    audit.run(shares::add);
    assertThat(shares).hasSizeGreaterThan(10).isSorted().endsWith(1.0);
  }

  @Test
  void findingsAreKeptUntilOneOfTheirTracksChanges() throws IOException {
    assertThat(audit.last()).isNull();
    float[] wave = noise(1, 12);
    List<SharedAudio> pairs = pairsOf(Map.of("a", wave, "b", wave, "c", wave));
    assertThat(new CatalogAudit(catalog).last().pairs()).hasSize(3).isEqualTo(pairs);
    Waves.put(catalog, Map.of("b", noise(2, 12)));
    assertThat(audit.last().pairs()).extracting(pair -> pair.a() + pair.b()).containsExactly("ac");
  }

  @Test
  void markingOneTrackOfAPairUnmarksTheOther() throws IOException {
    SharedAudio pair = pairsOf(Map.of("a", noise(1, 12), "b", noise(1, 12))).getFirst();
    assertThat(audit.preferred(pair)).isNull();
    assertThat(audit.prefer("a")).isEmpty();
    assertThat(audit.preferred(pair)).isEqualTo("a");
    assertThat(audit.prefer("b")).containsExactly("a");
    assertThat(audit.preferred(pair)).isEqualTo("b");
  }

  @Test
  void damagedFindingsAreNamedAndTheNextAuditReplacesThem() throws IOException {
    Files.writeString(folder.resolve("audit"), "STOLLAUD, but then nonsense");
    assertThatThrownBy(audit::last)
        .hasMessageContainingAll("audit: it is damaged", "catalog audit");
    audit.run(share -> {});
    assertThat(audit.last().pairs()).isEmpty();
  }
}
