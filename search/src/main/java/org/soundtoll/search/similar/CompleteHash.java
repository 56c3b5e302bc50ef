package org.soundtoll.search.similar;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.search.index.Parallel;
import org.soundtoll.search.index.Windows;

/**
 * Complete hashing (Uno, Tsuda and Tabei): every pair of points within a distance.
 *
 * <p>Bits are grouped into blocks of four hashes, and two points are compared when they differ in
 * at most one hash of some block. That is four keys for each block, each of which leaves one hash
 * out. In the exact form the blocks are disjoint, and more than half as many as the distance, so a
 * pair within it has a block with at most one differing bit. In the randomised form each block is a
 * random sample of bits, and there are as many as a stated recall needs.
 *
 * @param keys for each key, a mask of its bits
 */
public record CompleteHash(List<long[]> keys) {
  private static final int HASHES = 4;
  private static final long MEMORY_POINTS = 32L << 20;

  /** Takes a pair once, the lower number first, from several threads. */
  public interface Pairs {
    void accept(int one, int other, int distance);
  }

  /** The form that misses no pair of windows within this many bits. */
  public static CompleteHash exact(int distance) {
    int blocks = distance / 2 + 1;
    List<long[]> keys = new ArrayList<>();
    for (int block = 0; block < blocks; block++) {
      // Interleaved, since neighbouring bits of music are alike.
      List<Integer> bits =
          IntStream.iterate(block, bit -> bit < Hifp.WINDOW_BITS, bit -> bit + blocks)
              .boxed()
              .toList();
      addKeys(bits, Windows.WORDS, keys);
    }
    return new CompleteHash(keys);
  }

  /** The form that finds a pair of so many windows, at exactly this distance, with this chance. */
  public static CompleteHash randomised(int distance, double recall, int windows) {
    int hashBits = Math.ceilDiv(Integer.SIZE + 1 - Integer.numberOfLeadingZeros(windows), 3);
    double chance =
        HASHES * chanceOfNoError((HASHES - 1) * hashBits, distance)
            - (HASHES - 1) * chanceOfNoError(HASHES * hashBits, distance);
    int blocks = (int) Math.ceil(Math.log1p(-recall) / Math.log1p(-Math.min(chance, 0.999)));
    return sampled(Windows.WORDS, hashBits, blocks);
  }

  private static double chanceOfNoError(int sampledBits, int distance) {
    double chance = 1;
    for (int bit = 0; bit < sampledBits; bit++) {
      chance *= (Hifp.WINDOW_BITS - distance - bit) / (double) (Hifp.WINDOW_BITS - bit);
    }
    return chance;
  }

  /** The chance that a block has a key without errors, when bits are wrong independently. */
  static double chanceOfBlock(int hashBits, double bitErrorRate) {
    double right = Math.pow(1 - bitErrorRate, hashBits);
    return HASHES * Math.pow(right, HASHES - 1) - (HASHES - 1) * Math.pow(right, HASHES);
  }

  /** Random blocks for points of so many words. The same arguments give the same blocks. */
  static CompleteHash sampled(int words, int hashBits, int blocks) {
    Random random = new Random(1);
    List<Integer> bits = new ArrayList<>(IntStream.range(0, words * Long.SIZE).boxed().toList());
    List<long[]> keys = new ArrayList<>();
    for (int block = 0; block < blocks; block++) {
      Collections.shuffle(bits, random);
      addKeys(bits.subList(0, HASHES * hashBits), words, keys);
    }
    return new CompleteHash(keys);
  }

  private static void addKeys(List<Integer> block, int words, List<long[]> keys) {
    for (int leftOut = 0; leftOut < HASHES; leftOut++) {
      long[] mask = new long[words];
      for (int i = 0; i < block.size(); i++) {
        mask[block.get(i) >>> 6] |= i % HASHES == leftOut ? 0 : Long.MIN_VALUE >>> block.get(i);
      }
      keys.add(mask);
    }
  }

  /** Gives the pairs that share a key and lie within the distance. */
  public void forEachPair(Windows windows, int distance, Path scratchFolder, Pairs pairs)
      throws IOException {
    int pointBits = Integer.numberOfTrailingZeros(Windows.MAX_COUNT);
    try (Collisions collisions =
        new Collisions(windows.count(), pointBits, MEMORY_POINTS, scratchFolder)) {
      for (int number = 0; number < keys.size(); number++) {
        int key = number;
        hash(windows, keys.get(key), collisions);
        collisions.drain(
            (points, from, to) -> {
              long[] one = new long[Windows.WORDS];
              for (int i = from; i < to - 1; i++) {
                windows.read((int) points[i], one);
                for (int j = i + 1; j < to; j++) {
                  int other = (int) points[j];
                  int apart = windows.distanceWithin(other, one, distance);
                  if (apart <= distance && firstSharedKey(one, windows, other) == key) {
                    pairs.accept((int) points[i], other, apart);
                  }
                }
              }
            });
      }
    }
  }

  private static void hash(Windows windows, long[] mask, Collisions collisions) {
    int[] used = IntStream.range(0, mask.length).filter(word -> mask[word] != 0).toArray();
    Parallel.forEach(
        windows.count(),
        window -> {
          long sum = 0;
          for (int word : used) {
            sum += Collisions.mix((windows.word(window, word) & mask[word]) + mask[word] * word);
          }
          collisions.add(Collisions.mix(sum), window);
        });
  }

  private int firstSharedKey(long[] one, Windows windows, int other) {
    for (int key = 0; key < keys.size(); key++) {
      long[] mask = keys.get(key);
      int word = 0;
      while (word < mask.length && ((one[word] ^ windows.word(other, word)) & mask[word]) == 0) {
        word++;
      }
      if (word == mask.length) {
        return key;
      }
    }
    return -1;
  }
}
