package org.soundtoll.bench.cluster;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.soundtoll.bench.search.Queries;
import org.soundtoll.bench.search.RealTracks;
import org.soundtoll.fingerprint.AudioInput;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.MemoryBudget;
import org.soundtoll.fingerprint.Recording;
import org.soundtoll.fingerprint.Snippet;
import org.soundtoll.search.Nomination;
import org.soundtoll.search.Recognition;
import org.soundtoll.search.Recognizer;
import org.soundtoll.search.TrackIndex;
import org.soundtoll.search.index.Windows;
import org.soundtoll.search.store.WindowPlan;

/**
 * What the benchmark stores and asks.
 *
 * @param windows one for each track
 * @param snippets the sliding queries
 * @param catalog the tracks that go through the product's own path
 * @param trials the questions for that path, each with its answer in words
 */
record Material(
    Windows windows,
    List<Snippet> snippets,
    Map<String, Fingerprint> catalog,
    List<Function<TrackIndex, String>> trials) {
  private static final int GENRES = 8;
  private static final int CATALOG_TRACKS = 2000;
  private static final int SNIPPETS = 200;

  /**
   * Like the paper's eight clusters, but of sizes that halve. A track differs from its cluster's
   * centre in 31% of bits, so two tracks of a cluster differ in 43%: skewed, yet no twins.
   */
  static Material synthetic(int tracks, Arena arena) {
    SplittableRandom random = new SplittableRandom(1);
    long[][] centres = new long[GENRES][];
    Arrays.setAll(centres, _ -> random.longs(Windows.WORDS).toArray());
    Windows windows = Windows.allocate(tracks, arena);
    Map<String, Fingerprint> catalog = new LinkedHashMap<>();
    for (int track = 0; track < tracks; track++) {
      long[] words =
          centres[Long.numberOfTrailingZeros(random.nextLong() | 1 << GENRES - 1)].clone();
      for (int word = 0; word < words.length; word++) {
        // 1/2 x (1/2 + 1/2 x 1/4) = 5/16 of the bits.
        long[] coins = random.longs(4).toArray();
        words[word] ^= coins[0] & (coins[1] | coins[2] & coins[3]);
      }
      windows.write(track, words);
      if (track < CATALOG_TRACKS) {
        catalog.put("track-" + track, RealTracks.allSounding(words));
      }
    }
    List<Snippet> snippets = new ArrayList<>();
    List<Function<TrackIndex, String>> trials = new ArrayList<>();
    for (int i = 0; i < SNIPPETS; i++) {
      long[] source = random.longs(Windows.WORDS).toArray();
      if (i % 2 == 0) {
        windows.read(random.nextInt(catalog.size()), source);
      }
      Snippet snippet = noisySnippet(source, random);
      snippets.add(snippet);
      trials.add(
          index ->
              index.nominate(snippet).stream().findFirst().map(Nomination::trackId).orElse(""));
    }
    return new Material(windows, snippets, catalog, trials);
  }

  /** From any bit of a window on, with a twentieth of its bits wrong, and those mostly weak. */
  private static Snippet noisySnippet(long[] window, SplittableRandom random) {
    long[][] phases = new long[Snippet.PHASES][];
    Arrays.setAll(phases, _ -> random.longs(Snippet.WORDS).toArray());
    float[][] strength = new float[Snippet.PHASES / Snippet.SEARCH_PHASE_STEP][Snippet.BITS];
    int first = random.nextInt(Hifp.WINDOW_BITS - Snippet.BITS);
    Arrays.fill(phases[0], 0);
    for (int bit = 0; bit < Snippet.BITS; bit++) {
      double sign = Hifp.bitsAt(window, first + bit) < 0 ? 1 : -1;
      double heard = sign * Math.abs(random.nextGaussian()) + 0.16 * random.nextGaussian();
      phases[0][bit >>> 6] |= heard > 0 ? Long.MIN_VALUE >>> bit : 0;
      for (int row = 0; row < strength.length; row++) {
        strength[row][bit] = (float) Math.abs(row == 0 ? heard : random.nextGaussian());
      }
    }
    return new Snippet(0, phases, strength, (1 << Snippet.WORDS) - 1, 0);
  }

  /** The opening windows of a real catalogue, fillers as skewed as they, and real copies. */
  static Material real(Path data, Path copies, int tracks, Arena arena) throws IOException {
    RealTracks real = RealTracks.read(data);
    Windows windows = Windows.allocate(tracks, arena);
    for (int track = 0; track < tracks; track++) {
      long[] words = real.filler(track, Windows.WORDS);
      if (track < real.inOrder().size()) {
        Fingerprint whole = real.inOrder().get(track);
        int start = new WindowPlan(0, false).starts(whole)[0];
        words = Arrays.copyOfRange(whole.words(), start, start + Windows.WORDS);
      }
      windows.write(track, words);
    }
    List<Snippet> snippets = new ArrayList<>();
    List<Function<TrackIndex, String>> trials = new ArrayList<>();
    for (Path copy : RealTracks.files(copies)) {
      snippets.addAll(
          listen(
              copy,
              recording ->
                  List.of(recording.snippet(Hifp.samples(1)), recording.snippet(Hifp.samples(8)))));
      trials.add(index -> words(listen(copy, new Recognizer(index)::recognize)));
    }
    return new Material(windows, snippets, real.fingerprints(), trials);
  }

  private interface Listening<T> {
    T to(Recording recording) throws IOException;
  }

  private static <T> T listen(Path file, Listening<T> listening) {
    try (InputStream in = Files.newInputStream(file);
        Recording recording = Recording.open(AudioInput.of(in), MemoryBudget.unlimited())) {
      return listening.to(recording);
    } catch (IOException e) {
      throw new UncheckedIOException(new IOException(file + ": " + e.getMessage(), e));
    }
  }

  private static String words(List<Recognition> results) {
    return results.stream()
        .map(
            result ->
                result instanceof Recognition.Match match
                    ? match.evidence().trackId()
                    : result.getClass().getSimpleName())
        .toList()
        .toString();
  }

  /** Copies of stored windows, with each of the rates in turn. At one half, a copy is a miss. */
  List<long[]> noisyCopies(int count, double... bitErrorRates) {
    SplittableRandom random = new SplittableRandom(Arrays.hashCode(bitErrorRates) + count);
    List<long[]> queries = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      long[] words = new long[Windows.WORDS];
      windows.read(random.nextInt(windows.count()), words);
      Queries.addNoise(words, bitErrorRates[i % bitErrorRates.length], random);
      queries.add(words);
    }
    return queries;
  }

  /** A tenth of the windows, as in the paper, within bounds. */
  List<long[]> sample() {
    int step = Math.max(1, windows.count() / Math.clamp(windows.count() / 10, 4000, 20_000));
    List<long[]> sample = new ArrayList<>();
    for (int window = 0; window < windows.count(); window += step) {
      sample.add(new long[Windows.WORDS]);
      windows.read(window, sample.getLast());
    }
    return sample;
  }
}
