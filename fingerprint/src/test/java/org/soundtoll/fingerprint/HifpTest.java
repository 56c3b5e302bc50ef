package org.soundtoll.fingerprint;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class HifpTest {
  private static final int SAMPLES = 140_000;

  private static int[] noise(long seed, int level) {
    return new Random(seed).ints(SAMPLES, -level, level + 1).toArray();
  }

  private static Recording open(int[] pcm) throws Exception {
    return Wav.open(Wav.of(Hifp.SAMPLE_RATE, pcm.length, i -> pcm[i]));
  }

  /** The paper's steps, one by one. */
  private static long[] byThePaper(int[] pcm) {
    double[] lo = Arrays.stream(pcm, 0, 131_072).asDoubleStream().toArray();
    for (int level = 0; level < 3; level++) {
      double[] wider = lo;
      lo = new double[wider.length / 2];
      Arrays.setAll(lo, i -> (wider[2 * i] + wider[2 * i + 1]) / 2);
    }
    long[] words = new long[64];
    for (int j = 0; j < 4095; j++) {
      words[j / 64] |= lo[4 * j] > lo[4 * j + 4] ? 1L << (63 - j % 64) : 0;
    }
    return words;
  }

  @Property(tries = 20, seed = "1")
  void theFirstWindowIsThePapers(@ForAll long seed, @ForAll @IntRange(max = 30_000) int level)
      throws Exception {
    int[] pcm = noise(seed, level);
    long[] paper = byThePaper(pcm);
    try (Recording recording = open(pcm)) {
      assertThat(Hifp.window(recording.pcm(0, 131_072))).isEqualTo(paper);
    }
    try (Recording recording = open(pcm)) {
      long[] stream = Arrays.copyOf(recording.fingerprint().words(), 64);
      stream[63] &= ~1L;
      assertThat(stream).isEqualTo(paper);
    }
  }

  @Property(tries = 30, seed = "2")
  void oneOfASnippetsPhasesHoldsTheTracksBits(@ForAll @IntRange(max = 100_000) int start)
      throws Exception {
    int[] pcm = noise(start, 3);
    try (Recording track = open(pcm);
        Recording query = open(pcm)) {
      long[] words = track.fingerprint().words();
      int phase = -start & 31;
      long[] expected = new long[Snippet.WORDS];
      Arrays.setAll(expected, word -> Hifp.bitsAt(words, (start + phase) / 32 + 64 * word));
      assertThat(query.snippet(start).phases()[phase]).isEqualTo(expected);
    }
  }

  @Test
  void silenceIsNotSounding() throws Exception {
    int[] pcm = noise(1, 5000);
    Arrays.fill(pcm, 0, 20 * 2048, 0);
    try (Recording recording = open(pcm)) {
      assertThat(recording.snippet(16 * 2048).sounding()).isEqualTo(0b1111_0000);
      Fingerprint track = recording.fingerprint();
      assertThat(track.isSounding(19)).isFalse();
      assertThat(track.isSounding(20)).isTrue();
    }
  }
}
