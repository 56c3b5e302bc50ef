package org.soundtoll.cluster.call;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.soundtoll.fingerprint.Snippet;

class PackedSnippetTest {
  private static Snippet snippet(long seed, float loudness) {
    SplittableRandom random = new SplittableRandom(seed);
    long[][] phases = new long[Snippet.PHASES][];
    Arrays.setAll(phases, _ -> random.longs(Snippet.WORDS).toArray());
    float[][] strength = new float[Snippet.PHASES / Snippet.SEARCH_PHASE_STEP][Snippet.BITS];
    for (float[] row : strength) {
      for (int bit = 0; bit < row.length; bit++) {
        row[bit] = loudness * (float) Math.abs(random.nextGaussian());
      }
    }
    return new Snippet(
        random.nextLong(), phases, strength, random.nextInt(1, 256), seed % 2 == 0, seed);
  }

  @Property(tries = 30, seed = "1")
  void everythingButTheStrengthsArrivesExactly(@ForAll long seed) {
    Snippet sent = snippet(seed, 100);
    assertThat(PackedSnippet.unpack(PackedSnippet.pack(sent)))
        .usingRecursiveComparison()
        .ignoringFields("strength")
        .isEqualTo(sent);
  }

  @Property(tries = 30, seed = "2")
  void ofTheStrengthsOnlyFourRanksArriveInOrderAndNoLoudness(@ForAll long seed) {
    Snippet sent = snippet(seed, 1);
    assertThat(PackedSnippet.pack(snippet(seed, 1024))).isEqualTo(PackedSnippet.pack(sent));
    float[] before = sent.strength()[3];
    float[] after = PackedSnippet.unpack(PackedSnippet.pack(sent)).strength()[3];
    Set<Float> levels = new HashSet<>();
    for (int bit = 1; bit < Snippet.BITS; bit++) {
      levels.add(after[bit]);
      assertThat((before[bit] - before[bit - 1]) * (after[bit] - after[bit - 1]) >= 0).isTrue();
    }
    assertThat(levels).hasSize(4);
  }
}
