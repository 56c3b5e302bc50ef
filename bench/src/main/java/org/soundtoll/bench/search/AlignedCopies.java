package org.soundtoll.bench.search;

import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.soundtoll.fingerprint.AudioInput;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.MemoryBudget;
import org.soundtoll.fingerprint.Recording;
import org.soundtoll.search.index.Windows;
import org.soundtoll.search.store.WindowPlan;

/**
 * The windows of real tracks, and the same windows of two encodings of them: LAME's at 128 kbit/s
 * as samples, and the low-rate twins as queries.
 */
final class AlignedCopies {
  private static final WindowPlan PLAN = new WindowPlan(Windows.WORDS, false);

  /** No encoder delays the audio by more samples. */
  private static final int MAX_DELAY = 2400;

  private static final int WINDOW_SAMPLES = Windows.WORDS * Hifp.SAMPLES_PER_WORD;

  /** Of each copy. */
  private static final int MAX_WINDOWS = 20;

  private final Windows masters;
  private final Windows samples;
  private final Windows queries;

  AlignedCopies(RealTracks real, Path copies, Arena arena) throws IOException {
    List<long[]> sampled = new ArrayList<>();
    List<long[]> asked = new ArrayList<>();
    for (Path twin : RealTracks.files(copies.resolve("twins"))) {
      String id = RealTracks.sourceOf(twin);
      Fingerprint master = real.fingerprints().get(id);
      if (master != null && twin.toString().contains("+low.")) {
        asked.addAll(inLine(master, twin));
        sampled.addAll(inLine(master, copies.resolve("mp3").resolve(id + ".mp3")));
      }
    }
    if (asked.isEmpty()) {
      throw new IOException(copies + ": it holds no low-rate twin of these tracks");
    }
    masters = store(real.inOrder().stream().flatMap(AlignedCopies::windows).toList(), arena);
    samples = store(sampled, arena);
    queries = store(asked, arena);
  }

  private static List<long[]> inLine(Fingerprint master, Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file);
        Recording recording = Recording.open(AudioInput.of(in), MemoryBudget.unlimited())) {
      int[] starts = PLAN.starts(master);
      List<long[]> copy = new ArrayList<>();
      int delay = 0;
      // The first window is often a fade, and would give a poor delay.
      for (int i = 1; i < Math.min(MAX_WINDOWS + 1, starts.length - 1); i++) {
        float[] pcm =
            recording.pcm((long) starts[i] * Hifp.SAMPLES_PER_WORD, WINDOW_SAMPLES + MAX_DELAY);
        delay = i == 1 ? delay(pcm, window(master, starts[i])) : delay;
        copy.add(window(pcm, delay));
      }
      return copy;
    }
  }

  private static int delay(float[] pcm, long[] own) {
    return (int)
        IntStream.range(0, MAX_DELAY)
            .mapToLong(delay -> (long) distance(window(pcm, delay), own) << 32 | delay)
            .min()
            .orElseThrow();
  }

  private static long[] window(float[] pcm, int delay) {
    return Hifp.window(Arrays.copyOfRange(pcm, delay, delay + WINDOW_SAMPLES));
  }

  private static long[] window(Fingerprint track, int start) {
    return Arrays.copyOfRange(track.words(), start, start + Windows.WORDS);
  }

  private static int distance(long[] one, long[] other) {
    return IntStream.range(0, one.length).map(i -> Long.bitCount(one[i] ^ other[i])).sum();
  }

  private static Stream<long[]> windows(Fingerprint track) {
    return Arrays.stream(PLAN.starts(track)).mapToObj(start -> window(track, start));
  }

  private static Windows store(List<long[]> list, Arena arena) {
    Windows windows = Windows.allocate(list.size(), arena);
    for (int i = 0; i < list.size(); i++) {
      windows.write(i, list.get(i));
    }
    return windows;
  }

  Windows masters() {
    return masters;
  }

  Windows samples() {
    return samples;
  }

  Windows queries() {
    return queries;
  }
}
