package org.soundtoll.fingerprint.layer3;

/** Turns the two coded channels of joint stereo into left and right. */
final class Stereo {
  static final float HALF_ROOT = (float) Math.sqrt(0.5);

  /** In MPEG-1 the positions run from right to left, and this one means no intensity coding. */
  private static final int NO_POSITION = 7;

  private Stereo() {}

  /** From the sum and the difference. */
  static void midSide(Spectrum left, Spectrum right, int from, int to) {
    for (int line = from; line < to; line++) {
      float mid = left.lines[line];
      float side = right.lines[line];
      left.lines[line] = (mid + side) * HALF_ROOT;
      right.lines[line] = (mid - side) * HALF_ROOT;
    }
  }

  /**
   * Above the second channel's last line, the first holds both, and the second's scale factors say
   * where between them each band lies.
   *
   * @param midSide how the other bands are coded
   */
  static void intensity(
      Spectrum left, Spectrum right, Granule second, boolean mpeg1, boolean midSide) {
    Bands bands = second.bands;
    int[] starts = bands.starts();
    int windows = bands.longBands() == bands.count() ? 1 : 3;
    boolean[] above = {true, true, true};
    for (int band = bands.count() - 1; band >= 0; band--) {
      boolean silent = isSilent(right, starts[band], starts[band + 1]);
      boolean shared;
      if (band >= bands.longBands()) {
        shared = above[bands.window(band)] &= silent;
      } else {
        shared = above[0] &= silent && above[1] && above[2];
      }
      // The last band has no factor, and goes with the one before.
      int source = band >= bands.count() - windows ? band - windows : band;
      int position = right.scales.factors[source];
      if (source != band && !isSilent(right, starts[source], starts[source + 1])) {
        position = mpeg1 ? NO_POSITION / 2 : 0;
      }
      int size = right.scales.sizes[source];
      boolean placed = mpeg1 ? position < NO_POSITION : size == 0 || position != (1 << size) - 1;
      if (shared && placed) {
        place(left, right, starts[band], starts[band + 1], weights(position, second, mpeg1));
      } else if (midSide) {
        midSide(left, right, starts[band], starts[band + 1]);
      }
    }
  }

  private record Weights(double left, double right) {}

  private static Weights weights(int position, Granule second, boolean mpeg1) {
    if (mpeg1) {
      double sine = Math.sin(position * Math.PI / 12);
      double left = sine / (sine + Math.cos(position * Math.PI / 12));
      return new Weights(left, 1 - left);
    }
    int steps = position + 1 >> 1 << (second.scaleSizes & 1);
    double weaker = Math.pow(2, -steps / 4.0);
    return position % 2 == 1 ? new Weights(weaker, 1) : new Weights(1, weaker);
  }

  private static void place(Spectrum left, Spectrum right, int from, int to, Weights weights) {
    System.arraycopy(left.lines, from, right.lines, from, to - from);
    left.scale(from, to, (float) weights.left());
    right.scale(from, to, (float) weights.right());
  }

  private static boolean isSilent(Spectrum spectrum, int from, int to) {
    for (int line = from; line < to; line++) {
      if (spectrum.lines[line] != 0) {
        return false;
      }
    }
    return true;
  }
}
