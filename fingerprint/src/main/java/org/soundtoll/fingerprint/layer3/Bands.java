package org.soundtoll.fingerprint.layer3;

import java.util.Map;
import java.util.stream.IntStream;

/**
 * The scale factor bands of one kind of block, in the order of their lines. A short band comes
 * three times, once for each window.
 *
 * @param starts the first line of each, and then 576
 * @param longBands how many come before the short ones
 */
record Bands(int[] starts, int longBands) {
  static final int LINES = 576;

  /** A mixed block's short bands start with the fourth. */
  private static final int FIRST_MIXED = 3;

  /** The three kinds at one sample rate. */
  record Kinds(Bands plain, Bands shortened, Bands mixed) {}

  private static final String LONG_22K =
      "6 6 6 6 6 6 8 10 12 14 16 20 24 28 32 38 46 52 60 68 58 54";
  private static final Kinds AT_16K = kinds(LONG_22K, "4 4 4 6 8 10 12 14 18 24 30 40 18");
  private static final Map<Integer, Kinds> BY_RATE =
      Map.of(
          48_000,
          kinds(
              "4 4 4 4 4 4 6 6 6 8 10 12 16 18 22 28 34 40 46 54 54 192",
              "4 4 4 4 6 6 10 12 14 16 20 26 66"),
          44_100,
          kinds(
              "4 4 4 4 4 4 6 6 8 8 10 12 16 20 24 28 34 42 50 54 76 158",
              "4 4 4 4 6 8 10 12 14 18 22 30 56"),
          32_000,
          kinds(
              "4 4 4 4 4 4 6 6 8 10 12 16 20 24 30 38 46 56 68 84 102 26",
              "4 4 4 4 6 8 12 16 20 26 34 42 12"),
          24_000,
          kinds(
              "6 6 6 6 6 6 8 10 12 14 16 18 22 26 32 38 46 54 62 70 76 36",
              "4 4 4 6 8 10 12 14 18 24 32 44 12"),
          22_050,
          kinds(LONG_22K, "4 4 4 6 6 8 10 14 18 26 32 42 18"),
          8000,
          kinds(
              "12 12 12 12 12 12 16 20 24 28 32 40 48 56 64 76 90 2 2 2 2 2",
              "8 8 8 12 16 20 24 28 36 2 2 2 26"));

  /** 11.025 and 12 kHz share the bands of 16 kHz. */
  static Kinds at(int sampleRate) {
    return BY_RATE.getOrDefault(sampleRate, AT_16K);
  }

  int count() {
    return starts.length - 1;
  }

  /** The lines that have long windows. */
  int longLines() {
    return starts[longBands];
  }

  /** Of a short band. */
  int window(int band) {
    return (band - longBands) % 3;
  }

  private static Kinds kinds(String longWidths, String shortWidths) {
    int[] plain = starts(longWidths, 1);
    int[] shortened = starts(shortWidths, 3);
    int longBands = 0;
    while (plain[longBands] < shortened[3 * FIRST_MIXED]) {
      longBands++;
    }
    int[] mixed =
        IntStream.concat(
                IntStream.of(plain).limit(longBands), IntStream.of(shortened).skip(3 * FIRST_MIXED))
            .toArray();
    return new Kinds(
        new Bands(plain, plain.length - 1), new Bands(shortened, 0), new Bands(mixed, longBands));
  }

  private static int[] starts(String widths, int windows) {
    String[] each = widths.split(" ", -1);
    int[] starts = new int[each.length * windows + 1];
    for (int band = 1; band < starts.length; band++) {
      starts[band] = starts[band - 1] + Integer.parseInt(each[(band - 1) / windows]);
    }
    return starts;
  }
}
