package org.soundtoll.bench.search;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.search.Catalog;
import org.soundtoll.search.SearchOptions;
import org.soundtoll.search.index.Frames;

/**
 * The tracks of a catalogue of real music, and any number of fillers as skewed as they are.
 *
 * @param fingerprints by id
 */
public record RealTracks(TreeMap<String, Fingerprint> fingerprints, List<Fingerprint> inOrder) {
  /** Reads the catalogue of a data folder. */
  public static RealTracks read(Path data) throws IOException {
    TreeMap<String, Fingerprint> tracks = new TreeMap<>();
    try (Catalog catalog = Catalog.open(data.resolve("catalog"), SearchOptions.defaults())) {
      catalog.forEachId(id -> tracks.put(id, Objects.requireNonNull(catalog.fingerprint(id))));
    }
    tracks.values().removeIf(track -> track.soundingSeconds() < 10);
    if (tracks.size() < 3) {
      throw new IOException(data + ": add at least 3 tracks of 10 s to it with 'catalog add'");
    }
    return new RealTracks(tracks, List.copyOf(tracks.values()));
  }

  /** The track that a file is a copy of: its name up to a plus sign or the extension. */
  static String sourceOf(Path copy) {
    return String.valueOf(copy.getFileName()).replaceFirst("(\\+.*|\\.[^.]*)$", "");
  }

  public static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }

  /**
   * Real bits that no query agrees with: a stretch of a track, played backwards or not, with its
   * polarity turned or not, and sped up by dropping one bit in every 6 to 37. It keeps the bass
   * notes and rhythms that crowd some buckets.
   */
  public long[] filler(long seed, int words) {
    SplittableRandom random = new SplittableRandom(seed);
    Fingerprint source = inOrder.get(random.nextInt(inOrder.size()));
    int period = random.nextInt(6, 38);
    long drops = 0;
    for (int bit = 0; bit < Long.SIZE; bit += period) {
      drops |= 1L << bit;
    }
    long polarity = random.nextBoolean() ? 0 : -1;
    int step = random.nextBoolean() ? 1 : source.words().length - 1;
    int at = random.nextInt(source.words().length);
    int nextDrop = random.nextInt(period);
    long[] filler = new long[words + 1];
    for (long filled = 0; filled < (long) words * Long.SIZE; ) {
      at = (at + step) % source.words().length;
      if (source.isSounding(at)) {
        long word = polarity ^ (step == 1 ? source.words()[at] : Long.reverse(source.words()[at]));
        long kept = ~Long.reverse(drops << nextDrop);
        long bits = Long.compress(word, kept) << -Long.bitCount(kept);
        filler[(int) (filled >>> 6)] |= bits >>> filled;
        filler[(int) (filled >>> 6) + 1] |= bits << 1 << ~filled;
        filled += Long.bitCount(kept);
        nextDrop = Math.floorMod(nextDrop - Long.SIZE, period);
      }
    }
    return Arrays.copyOf(filler, words);
  }

  public static Fingerprint allSounding(long[] words) {
    long[] flags = new long[(words.length + 63) / 64];
    Arrays.setAll(flags, i -> -1L << Math.max(0, 64 * (i + 1) - words.length));
    return new Fingerprint(words, flags);
  }

  /** How many times as often as random bits a real frame has the 28-bit key of another track's. */
  double skew(IntFunction<Fingerprint> others, int count) {
    Map<Integer, Integer> keys = new HashMap<>();
    long queries = 0;
    for (int i = 0; i < inOrder.size(); i += 2) {
      for (int key : keys(inOrder.get(i))) {
        keys.merge(key, 1, Integer::sum);
        queries++;
      }
    }
    long met = 0;
    long frames = 0;
    for (int i = 0; i < count; i++) {
      for (int key : keys(others.apply(i))) {
        met += keys.getOrDefault(key, 0);
        frames++;
      }
    }
    return Math.scalb((double) met / queries / frames, 28);
  }

  private static int[] keys(Fingerprint track) {
    long[] words = track.words();
    return IntStream.range(0, words.length - 1)
        .filter(word -> track.isSounding(word) && track.isSounding(word + 1))
        .map(word -> Frames.bucket(words[word], Frames.tail(words[word + 1], 0), 28))
        .toArray();
  }
}
