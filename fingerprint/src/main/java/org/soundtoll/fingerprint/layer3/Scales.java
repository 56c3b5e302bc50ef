package org.soundtoll.fingerprint.layer3;

import java.util.Arrays;

/** One channel's scale factors, and the gain that they give each band. */
final class Scales {
  private static final int MAX_BANDS = 39;
  private static final int[] MPEG1_LOW_BITS = {0, 0, 0, 0, 3, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4};
  private static final int[] MPEG1_HIGH_BITS = {0, 1, 2, 3, 0, 1, 2, 3, 1, 2, 3, 1, 2, 3, 2, 3};
  private static final int[] EMPHASIS = {
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3, 3, 3, 2, 0
  };

  /** The bands in each of four groups, for long, short and mixed blocks. */
  private static final int[][] MPEG1_GROUPS = {{6, 5, 5, 5}, {9, 9, 6, 12}, {8, 9, 6, 12}};

  /** The same for each of MPEG-2's six schemes. The last three are for intensity stereo. */
  private static final int[][][] MPEG2_GROUPS = {
    {{6, 5, 5, 5}, {9, 9, 9, 9}, {6, 9, 9, 9}},
    {{6, 5, 7, 3}, {9, 9, 12, 6}, {6, 9, 12, 6}},
    {{11, 10, 0, 0}, {18, 18, 0, 0}, {15, 18, 0, 0}},
    {{7, 7, 7, 0}, {12, 12, 12, 0}, {6, 15, 12, 0}},
    {{6, 6, 6, 3}, {12, 9, 9, 6}, {6, 12, 9, 6}},
    {{8, 8, 5, 0}, {15, 12, 9, 0}, {6, 18, 9, 0}}
  };

  /** Where each scheme's numbers start, and the radix of the four sizes in what is left. */
  private static final int[] MPEG2_FIRST = {0, 400, 500, 0, 180, 244};

  private static final int[][] MPEG2_RADIXES = {
    {5, 5, 4, 4}, {5, 5, 4, 1}, {4, 3, 1, 1}, {5, 6, 6, 1}, {4, 4, 4, 1}, {4, 3, 1, 1}
  };

  private static final int UNITY_GAIN = 210;
  private static final float[] QUARTER_STEPS = {1, 1.1892071f, 1.4142135f, 1.6817929f};

  final int[] factors = new int[MAX_BANDS];

  /** The size of each factor in bits. */
  final int[] sizes = new int[MAX_BANDS];

  private final int[] groupSizes = new int[4];

  /**
   * @param kept a bit for each group, from the top of four, that stays as in the granule before
   */
  void readMpeg1(BitReader in, Granule granule, int kept) {
    Arrays.fill(groupSizes, 0, 2, MPEG1_LOW_BITS[granule.scaleSizes]);
    Arrays.fill(groupSizes, 2, 4, MPEG1_HIGH_BITS[granule.scaleSizes]);
    read(in, MPEG1_GROUPS[kind(granule)], granule.blockType == Granule.SHORT_BLOCK ? 0 : kept);
  }

  /**
   * @param positions whether this is the second channel of intensity stereo
   */
  void readMpeg2(BitReader in, Granule granule, boolean positions) {
    int code = positions ? granule.scaleSizes >> 1 : granule.scaleSizes;
    int scheme = positions ? 5 : 2;
    while (code < MPEG2_FIRST[scheme]) {
      scheme--;
    }
    code -= MPEG2_FIRST[scheme];
    for (int group = 3; group >= 0; group--) {
      groupSizes[group] = code % MPEG2_RADIXES[scheme][group];
      code /= MPEG2_RADIXES[scheme][group];
    }
    granule.preEmphasis = scheme == 2;
    read(in, MPEG2_GROUPS[scheme][kind(granule)], 0);
  }

  private static int kind(Granule granule) {
    return granule.blockType != Granule.SHORT_BLOCK ? 0 : granule.bands.longBands() == 0 ? 1 : 2;
  }

  private void read(BitReader in, int[] groups, int kept) {
    int band = 0;
    for (int group = 0; group < groups.length; group++) {
      for (int end = band + groups[group]; band < end; band++) {
        sizes[band] = groupSizes[group];
        if ((kept << group & 8) == 0) {
          factors[band] = in.read(groupSizes[group]);
        }
      }
    }
    Arrays.fill(factors, band, MAX_BANDS, 0);
  }

  float gain(Granule granule, int band) {
    int factor = factors[band];
    int quarters = granule.globalGain - UNITY_GAIN;
    if (band >= granule.bands.longBands()) {
      quarters -= 8 * granule.windowGains[granule.bands.window(band)];
    } else if (granule.preEmphasis) {
      factor += EMPHASIS[band];
    }
    quarters -= factor << (granule.coarseScales ? 2 : 1);
    // 2 to the power of a quarter of that, which is never below -120.
    return QUARTER_STEPS[quarters & 3] * Float.intBitsToFloat(127 + (quarters >> 2) << 23);
  }
}
