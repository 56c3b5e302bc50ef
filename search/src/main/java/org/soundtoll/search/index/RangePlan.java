package org.soundtoll.search.index;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.Hifp;

/**
 * How a range search reaches one threshold in a table that was built for none.
 *
 * @param freeBits a range is all the buckets that agree in every key bit but the last so many
 * @param radius how many of the other key bits may differ
 * @param frames the number of frames that are probed
 * @param checkErrors how many check bits may differ
 * @param screenBits how many bits of a frame may differ
 */
public record RangePlan(int freeBits, int radius, int frames, int checkErrors, int screenBits) {
  /** Of the windows that lie exactly on the threshold. Nearer ones are missed far less. */
  private static final double MISS_RATE = 0.005;

  private static final int MAX_FREE_BITS = 10;
  private static final int MAX_RADIUS = 3;

  // Nanoseconds, roughly. Only their ratios matter.
  private static final double RANGE_COST = 45;
  private static final double TAG_COST = 0.4;
  private static final double SCREEN_COST = 35;
  private static final double COMPARE_COST = 80;
  private static final double SCAN_COST = 30;

  /** The cheapest plan, or null when a scan is cheaper than all. */
  public static @Nullable RangePlan choose(WindowIndex index, double bitErrorRate) {
    int keyBits = index.table().keyBits();
    RangePlan best = null;
    double least = SCAN_COST * index.windows().count();
    for (int freeBits = 0; freeBits <= Math.min(MAX_FREE_BITS, keyBits); freeBits++) {
      for (int radius = 0; radius <= MAX_RADIUS; radius++) {
        RangePlan plan = of(keyBits, freeBits, radius, bitErrorRate);
        if (plan.frames <= index.frames() && plan.cost(index) < least) {
          best = plan;
          least = plan.cost(index);
        }
      }
    }
    return best;
  }

  /** The plan with these ranges. It may ask for more frames than there are. */
  public static RangePlan of(int keyBits, int freeBits, int radius, double bitErrorRate) {
    int checkErrors = quantile(Frames.CHECK_BITS, bitErrorRate, 0.9);
    int screenBits = quantile(Hifp.FRAME_BITS, bitErrorRate, 0.98);
    double found =
        atMost(radius, keyBits - freeBits, bitErrorRate)
            * atMost(checkErrors, Frames.CHECK_BITS, bitErrorRate)
            * atMost(screenBits, Hifp.FRAME_BITS, bitErrorRate);
    double frames = Math.log(MISS_RATE) / Math.log1p(-Math.min(found, 0.5));
    return new RangePlan(freeBits, radius, (int) Math.ceil(frames), checkErrors, screenBits);
  }

  /** The probed frames are spread over those that are posted, since errors come in bursts. */
  public int frame(int probed, int posted) {
    return probed * posted / frames;
  }

  /** The bits to flip in the number of a frame's bucket, for each of its ranges. */
  int[] flips(int keyBits) {
    return flips(freeBits, keyBits, radius).toArray();
  }

  private static IntStream flips(int fromBit, int keyBits, int radius) {
    IntStream further =
        IntStream.range(fromBit, radius == 0 ? fromBit : keyBits)
            .flatMap(bit -> flips(bit + 1, keyBits, radius - 1).map(rest -> rest | 1 << bit));
    return IntStream.concat(IntStream.of(0), further);
  }

  private double cost(WindowIndex index) {
    int fixedBits = index.table().keyBits() - freeBits;
    double ranges = Math.scalb(atMost(radius, fixedBits, 0.5), fixedBits);
    double tags = Math.scalb((double) index.table().postings(), -fixedBits);
    double screens = tags / index.frames() * atMost(checkErrors, Frames.CHECK_BITS, 0.5);
    double compares = screens * atMost(screenBits, Hifp.FRAME_BITS, 0.5);
    return frames
        * ranges
        * (RANGE_COST + tags * TAG_COST + screens * SCREEN_COST + compares * COMPARE_COST);
  }

  private static int quantile(int bits, double rate, double share) {
    int errors = 0;
    while (errors < bits && atMost(errors, bits, rate) < share) {
      errors++;
    }
    return errors;
  }

  /** The binomial distribution. */
  private static double atMost(int errors, int bits, double rate) {
    double term = Math.pow(1 - rate, bits);
    double sum = term;
    for (int wrong = 1; wrong <= Math.min(errors, bits); wrong++) {
      term *= (bits - wrong + 1) * rate / (wrong * (1 - rate));
      sum += term;
    }
    return sum;
  }
}
