package org.soundtoll.bench.search;

import java.lang.foreign.Arena;
import java.util.SplittableRandom;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.search.index.Parallel;
import org.soundtoll.search.index.Windows;

/**
 * Clustered points like the papers' image features: a mixture of Gaussians in 32 dimensions. A
 * point's bits are the sides of 4,096 random planes that it lies on, so distance follows angle.
 */
final class Clusters {
  private static final int DIMENSIONS = 32;
  private static final double SPREAD = 0.5;

  private final float[][] planes = new float[DIMENSIONS][Hifp.WINDOW_BITS];
  private final int clusters;

  Clusters(int clusters) {
    this.clusters = clusters;
    SplittableRandom random = new SplittableRandom(-1);
    for (float[] row : planes) {
      for (int bit = 0; bit < row.length; bit++) {
        row[bit] = (float) random.nextGaussian();
      }
    }
  }

  /** Different seeds give different points of the same clusters. */
  Windows points(int count, int seed, Arena arena) {
    Windows points = Windows.allocate(count, arena);
    Parallel.forEach(
        count, i -> points.write(i, point(new SplittableRandom((long) seed << 32 | i))));
    return points;
  }

  private long[] point(SplittableRandom random) {
    SplittableRandom centre = new SplittableRandom(random.nextInt(clusters));
    float[] sides = new float[Hifp.WINDOW_BITS];
    for (float[] row : planes) {
      float coordinate = (float) (centre.nextGaussian() + SPREAD * random.nextGaussian());
      for (int bit = 0; bit < sides.length; bit++) {
        sides[bit] += coordinate * row[bit];
      }
    }
    long[] words = new long[Windows.WORDS];
    for (int bit = 0; bit < sides.length; bit++) {
      words[bit >>> 6] |= (long) (Float.floatToRawIntBits(sides[bit]) >>> 31) << bit;
    }
    return words;
  }
}
