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
import org.soundtoll.fingerprint.AudioInput;
import org.soundtoll.fingerprint.Fingerprint;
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

  /**
   * Decoding trims an encoder's delay, and a window that is not in line all the same is left out.
   */
  private static final int MAX_BITS = Windows.ACCEPT_BITS;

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
    masters = store(real.inOrder().stream().flatMap(t -> windows(t, t).stream()).toList(), arena);
    samples = store(sampled, arena);
    queries = store(asked, arena);
  }

  private static List<long[]> inLine(Fingerprint master, Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file);
        Recording recording = Recording.open(AudioInput.of(in), MemoryBudget.unlimited())) {
      List<long[]> copy = windows(master, recording.fingerprint());
      List<long[]> own = windows(master, master);
      return IntStream.range(0, copy.size())
          .filter(i -> distance(copy.get(i), own.get(i)) <= MAX_BITS)
          .mapToObj(copy::get)
          .toList();
    }
  }

  private static int distance(long[] one, long[] other) {
    return IntStream.range(0, one.length).map(i -> Long.bitCount(one[i] ^ other[i])).sum();
  }

  private static List<long[]> windows(Fingerprint master, Fingerprint copy) {
    return Arrays.stream(PLAN.starts(master))
        .filter(start -> start + Windows.WORDS <= copy.words().length)
        .mapToObj(start -> Arrays.copyOfRange(copy.words(), start, start + Windows.WORDS))
        .toList();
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
