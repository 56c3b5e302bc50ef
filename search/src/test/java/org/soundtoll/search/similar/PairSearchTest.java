package org.soundtoll.search.similar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.soundtoll.search.index.SyntheticWindows.clustered;
import static org.soundtoll.search.index.SyntheticWindows.read;
import static org.soundtoll.search.index.SyntheticWindows.windows;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.search.index.Windows;

class PairSearchTest {
  private static final Path SCRATCH = Path.of(System.getProperty("java.io.tmpdir"));

  private static List<String> pairs(CompleteHash hash, Windows windows, int distance)
      throws IOException {
    List<String> found = Collections.synchronizedList(new ArrayList<>());
    hash.forEachPair(
        windows, distance, SCRATCH, (a, b, apart) -> found.add(a + " " + b + " " + apart));
    return found;
  }

  private static void plant(Windows windows, int from, int to, IntStream bits) {
    long[] words = read(windows, from);
    bits.forEach(bit -> words[bit / 64] ^= Long.MIN_VALUE >>> bit);
    windows.write(to, words);
  }

  private static IntStream randomBits(int count, SplittableRandom random) {
    return random.ints(0, Hifp.WINDOW_BITS).distinct().limit(count);
  }

  @Property(tries = 25, seed = "1")
  void completeHashingGivesEveryPairWithinItsDistanceOnce(
      @ForAll long seed, @ForAll @IntRange(max = 1100) int distance) throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    try (Arena arena = Arena.ofShared()) {
      Windows windows = windows(24, 0.3, random, arena);
      for (int i = 0; i < 8; i++) {
        plant(windows, i, 8 + i, randomBits(Math.max(0, distance + 1 - i % 4), random));
        // Consecutive bits fall evenly on the blocks, which is the worst case.
        plant(windows, i, 16 + i, IntStream.range(i * 99, i * 99 + distance));
      }
      List<String> expected = new ArrayList<>();
      for (int a = 0; a < windows.count(); a++) {
        for (int b = a + 1; b < windows.count(); b++) {
          int apart = windows.distance(b, read(windows, a));
          if (apart <= distance) {
            expected.add(a + " " + b + " " + apart);
          }
        }
      }
      assertThat(pairs(CompleteHash.exact(distance), windows, distance))
          .hasSizeGreaterThanOrEqualTo(14)
          .containsExactlyInAnyOrderElementsOf(expected);
    }
  }

  @Property(tries = 3, seed = "2")
  void theRandomisedFormKeepsItsStatedRecall(@ForAll long seed) throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    try (Arena arena = Arena.ofShared()) {
      Windows windows = windows(2000, 0, random, arena);
      for (int i = 0; i < 1000; i++) {
        plant(windows, i, 1000 + i, randomBits(800, random));
      }
      assertThat(pairs(CompleteHash.randomised(800, 0.9, 2000), windows, 800))
          .hasSizeBetween(870, 950);
    }
  }

  @Property(tries = 10, seed = "3")
  void collisionsAreTheSameWhenTheyOverflowToTheDisk(@ForAll long seed) throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    Path folder = Files.createTempDirectory("collisions");
    try (Collisions collisions = new Collisions(20_000, 20, 0, folder)) {
      for (int round = 0; round < 2; round++) {
        Map<Long, List<Long>> expected = new TreeMap<>();
        for (long point = 0; point < 20_000; point++) {
          long hash = Collisions.mix(random.nextLong(15_000));
          collisions.add(hash, point);
          expected.computeIfAbsent(hash, key -> new ArrayList<>()).add(point);
        }
        expected.values().removeIf(group -> group.size() < 2);
        Set<List<Long>> groups = ConcurrentHashMap.newKeySet();
        collisions.drain(
            (points, from, to) -> groups.add(Arrays.stream(points, from, to).boxed().toList()));
        assertThat(groups.equals(new HashSet<>(expected.values()))).isTrue();
      }
      assertThat(folder).isEmptyDirectory();
    }
    Files.delete(folder);
  }

  @Example
  void voronoiHashingFindsTheNeighboursInClusters() {
    try (Arena arena = Arena.ofShared()) {
      Windows windows = clustered(3000, 150, 0.1, new SplittableRandom(1), arena);
      VoronoiHash.Search search = new VoronoiHash(windows, 5, arena).search();
      int exact = 0;
      for (int window = 0; window < 200; window++) {
        long[] query = read(windows, window);
        int[] truth =
            IntStream.range(0, 3000)
                .mapToLong(other -> (long) windows.distance(other, query) << 32 | other)
                .sorted()
                .skip(1)
                .limit(5)
                .mapToInt(key -> (int) key)
                .toArray();
        exact += Arrays.equals(search.nearest(window, 5), truth) ? 1 : 0;
      }
      assertThat(exact).as("lists that are wholly right, of 200").isGreaterThanOrEqualTo(190);
    }
  }
}
