package org.soundtoll.fingerprint.layer3;

import java.util.Arrays;

/** One channel's 576 lines, read from their codes. */
final class Spectrum {
  private static final int ESCAPE = 15;

  /** The value {@code v} stands for {@code v^(4/3)}. Entry {@code 2v + 1} is its negative. */
  private static final float[] POWERS = new float[2 * 256];

  static {
    for (int i = 0; i < POWERS.length; i++) {
      POWERS[i] = power(i >> 1, i & 1);
    }
  }

  /** The last quadruple may reach two lines too far. */
  final float[] lines = new float[Bands.LINES + 2];

  final Scales scales = new Scales();

  /** The lines from here on are zero. */
  int used;

  /** Reads the codes after the scale factors. False when they overrun their end. */
  boolean read(BitReader in, int end, Granule granule) {
    int line = 0;
    for (int region = 0; region < 3; region++) {
      int last = Math.min(granule.pairLines, granule.regionEnds[region]);
      line = readPairs(in, end, Huffman.pairs(granule.tables[region]), line, last);
    }
    if (in.position > end) {
      return false;
    }
    used = readQuadruples(in, end, Huffman.quadruples(granule.quadrupleTable), line);
    Arrays.fill(lines, used, lines.length, 0);
    int[] starts = granule.bands.starts();
    for (int band = 0; starts[band] < used; band++) {
      scale(starts[band], starts[band + 1], scales.gain(granule, band));
    }
    return true;
  }

  void scale(int from, int to, float gain) {
    for (int line = from; line < to; line++) {
      lines[line] *= gain;
    }
  }

  private int readPairs(BitReader in, int end, Huffman table, int from, int to) {
    int line = from;
    for (; line < to && in.position <= end; line += 2) {
      int bits = in.peek();
      int entry = table.find(bits);
      int first = entry >> 4 & 15;
      int second = entry & 15;
      in.position += entry >> 8;
      if (first == ESCAPE || second == ESCAPE) {
        lines[line] = readLarge(in, first, table.escapeBits);
        lines[line + 1] = readLarge(in, second, table.escapeBits);
      } else {
        // A zero has no sign bit. It takes the next bit all the same, which spares a branch.
        int signs = bits << (entry >> 8);
        int firstSigned = -first >>> 31;
        lines[line] = POWERS[2 * first + (signs >>> 31)];
        lines[line + 1] = POWERS[2 * second + (signs << firstSigned >>> 31)];
        in.position += firstSigned + (-second >>> 31);
      }
    }
    return line;
  }

  private static float readLarge(BitReader in, int symbol, int escapeBits) {
    int value = symbol == ESCAPE ? symbol + in.read(escapeBits) : symbol;
    int sign = in.read(-value >>> 31);
    return 2 * value < POWERS.length ? POWERS[2 * value + sign] : power(value, sign);
  }

  /** One that reaches beyond the end is padding. */
  private int readQuadruples(BitReader in, int end, Huffman table, int from) {
    int line = from;
    for (; line < Bands.LINES && in.position < end; line += 4) {
      int bits = in.peek();
      int entry = table.find(bits);
      int signs = bits << (entry >> 8);
      for (int i = 0; i < 4; i++) {
        int value = entry >> 3 - i & 1;
        lines[line + i] = POWERS[2 * value + (signs >>> 31)];
        signs <<= value;
      }
      in.position += (entry >> 8) + Integer.bitCount(entry & 15);
      if (in.position > end) {
        break;
      }
    }
    return Math.min(line, Bands.LINES);
  }

  private static float power(int value, int sign) {
    return (float) (value * Math.cbrt(value)) * (1 - 2 * sign);
  }
}
