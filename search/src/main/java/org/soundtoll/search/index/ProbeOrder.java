package org.soundtoll.search.index;

import java.util.stream.IntStream;

/** Which buckets around a frame's own to probe, and in what order. */
final class ProbeOrder {
  private static final double BIT_ERROR_RATE = 0.2;
  private static final double MISS_RATE = 1e-4;

  /** The share of true hits at that error rate that pass the check bits and the screen. */
  private static final double PASSING = 0.91;

  private ProbeOrder() {}

  /**
   * The bits to flip in a bucket's number: none, then each one, then pairs, until a copy with a
   * fifth of its bits wrong is missed once in ten thousand. Pairs with a low bit come first, since
   * their directory entries are in cache lines that the single flips fetched.
   */
  static int[] flips(int keyBits, int frames) {
    IntStream singles = IntStream.range(0, keyBits).map(bit -> 1 << bit);
    IntStream pairs =
        IntStream.range(0, keyBits)
            .flatMap(low -> IntStream.range(low + 1, keyBits).map(high -> 1 << low | 1 << high));
    int[] all = IntStream.concat(IntStream.of(0), IntStream.concat(singles, pairs)).toArray();
    double found = 0;
    int count = 0;
    while (count < all.length && Math.pow(1 - found, frames) > MISS_RATE) {
      int wrong = Integer.bitCount(all[count++]);
      found +=
          PASSING * Math.pow(BIT_ERROR_RATE, wrong) * Math.pow(1 - BIT_ERROR_RATE, keyBits - wrong);
    }
    return IntStream.of(all).limit(count).toArray();
  }
}
