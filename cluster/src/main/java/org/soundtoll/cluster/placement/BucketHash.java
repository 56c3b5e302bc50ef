package org.soundtoll.cluster.placement;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.soundtoll.fingerprint.Hifp;

/**
 * The placement of Oguri, Koga and Watanabe, for bits: a bucket goes where a second, coarser hash
 * of its centre says, and each node has one range of that hash.
 *
 * <p>A bucket's centre is known only on the positions that its table samples, and frames share
 * none. So a bucket is named by its table's key together with a few <i>anchors</i>, the same for
 * every table, and the bucket hash reads just those. All the buckets of a window then have one hash
 * and one node. That also mends the paper's balance, which learnt its ranges from points and then
 * placed by centres: here the ranges are learnt from the very value that places each bucket.
 *
 * <p>Within its range a node leaves the anchors out of its keys, so noise in an anchor costs
 * nothing unless it carries the query into another range. For that case {@link #route} ranks the
 * other ranges.
 *
 * @param anchors bit positions in a window, the most significant first
 * @param starts where each share's range begins, and the end of the last
 */
public record BucketHash(int[] anchors, int[] starts) implements Placement {
  private static final int BITS = 16;

  /** The noise that routes are ranked for. Their order hardly depends on it. */
  private static final double BIT_ERROR_RATE = 0.1;

  /** Balances the ranges on a sample of the windows. */
  public static BucketHash learn(List<long[]> sample, int shares) {
    BucketHash even = withEqualRanges(sample, shares);
    int[] hashes = sample.stream().mapToInt(even::hash).sorted().toArray();
    int[] starts = even.starts.clone();
    for (int share = 1; share < shares; share++) {
      starts[share] = hashes[(int) ((long) share * hashes.length / shares)];
    }
    return new BucketHash(even.anchors, starts);
  }

  /** The same anchors, with no balancing. */
  public static BucketHash withEqualRanges(List<long[]> sample, int shares) {
    int stretch = Hifp.WINDOW_BITS / BITS;
    return new BucketHash(
        IntStream.range(0, BITS).map(i -> evenest(sample, i * stretch, stretch / 2)).toArray(),
        IntStream.rangeClosed(0, shares).map(share -> (share << BITS) / shares).toArray());
  }

  /** Anchors lie far apart, since neighbouring bits of music are alike. */
  private static int evenest(List<long[]> sample, int from, int count) {
    int best = from;
    long leastExcess = Long.MAX_VALUE;
    for (int position = from; position < from + count; position++) {
      long ones = 0;
      for (long[] window : sample) {
        ones += bit(window, position);
      }
      long excess = Math.abs(2 * ones - sample.size());
      if (excess < leastExcess) {
        leastExcess = excess;
        best = position;
      }
    }
    return best;
  }

  private static int bit(long[] window, int position) {
    return (int) (window[position >>> 6] << position >>> 63);
  }

  private int hash(long[] window) {
    int hash = 0;
    for (int anchor : anchors) {
      hash = hash << 1 | bit(window, anchor);
    }
    return hash;
  }

  @Override
  public int shares() {
    return starts.length - 1;
  }

  @Override
  public boolean holds(int share, int number, long[] window) {
    int hash = hash(window);
    return hash >= starts[share] && hash < starts[share + 1];
  }

  @Override
  public int[] route(long[] query) {
    int heard = hash(query);
    double[] below = Arrays.stream(starts).mapToDouble(start -> below(heard, start)).toArray();
    return IntStream.range(0, shares())
        .boxed()
        .sorted(Comparator.comparingDouble(share -> below[share] - below[share + 1]))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /** The chance that the hash before the noise was under a bound. */
  static double below(int heard, int bound) {
    if (bound >>> BITS != 0) {
      return 1;
    }
    double under = 0;
    double sameSoFar = 1;
    for (int bit = BITS - 1; bit >= 0; bit--) {
      double zero = (heard >>> bit & 1) == 0 ? 1 - BIT_ERROR_RATE : BIT_ERROR_RATE;
      boolean boundHasOne = (bound >>> bit & 1) == 1;
      under += boundHasOne ? sameSoFar * zero : 0;
      sameSoFar *= boundHasOne ? 1 - zero : zero;
    }
    return under;
  }
}
