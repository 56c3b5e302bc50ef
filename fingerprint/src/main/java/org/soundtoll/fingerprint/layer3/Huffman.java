package org.soundtoll.fingerprint.layer3;

import java.util.Arrays;
import java.util.HexFormat;

/** One code table. The first 8 bits find most symbols, and for the others a second table. */
final class Huffman {
  private static final int FIRST_BITS = 8;
  private static final int[] WITH_CODES = {1, 2, 3, 5, 6, 7, 8, 9, 10, 11, 12, 13, 15, 16, 24};
  private static final int[] ESCAPE_BITS = {1, 2, 3, 4, 6, 8, 10, 13, 4, 5, 6, 7, 8, 9, 11, 13};

  /** Table 0 stands for zeros, in no bits at all. So do 4 and 14, which are not in use. */
  private static final Huffman ZEROS = new Huffman(new int[1 << FIRST_BITS], 0);

  private static final Huffman[] ALL = new Huffman[34];

  static {
    Arrays.fill(ALL, ZEROS);
    for (int number : WITH_CODES) {
      ALL[number] = new Huffman(lookUp(number), 0);
    }
    for (int number = 16; number < 32; number++) {
      ALL[number] = new Huffman(ALL[number & ~7].entries, ESCAPE_BITS[number - 16]);
    }
    ALL[32] = new Huffman(lookUp(32), 0);
    ALL[33] = new Huffman(lookUp(33), 0);
  }

  /** How many bits follow a 15, and are added to it. */
  final int escapeBits;

  /** {@code length << 8 | symbol}, or the complement of {@code second table << 8 | its bits}. */
  private final int[] entries;

  private Huffman(int[] entries, int escapeBits) {
    this.entries = entries;
    this.escapeBits = escapeBits;
  }

  static Huffman pairs(int number) {
    return ALL[number];
  }

  static Huffman quadruples(int number) {
    return ALL[32 + number];
  }

  /** {@code length << 8 | symbol}, of the code at the top of these bits. */
  int find(int bits) {
    int entry = entries[bits >>> -FIRST_BITS];
    return entry >= 0 ? entry : entries[(~entry >> 8) + (bits << FIRST_BITS >>> -(~entry & 0xff))];
  }

  private static int[] lookUp(int number) {
    String[] listed = Tables.entries("huffman" + number);
    int[] found = new int[listed.length];
    int[] codes = new int[listed.length];
    int[] secondBits = new int[1 << FIRST_BITS];
    for (int i = 0, code = 0; i < listed.length; i++) {
      int length = Integer.parseInt(listed[i], 3, listed[i].length(), 10);
      found[i] = length << 8 | HexFormat.fromHexDigits(listed[i], 0, 2);
      codes[i] = code;
      int first = code >>> -FIRST_BITS;
      secondBits[first] = Math.max(secondBits[first], length - FIRST_BITS);
      code += 1 << -length;
    }
    int[] entries = new int[1 << FIRST_BITS];
    for (int i = 0; i < listed.length; i++) {
      int at = codes[i] >>> -FIRST_BITS;
      int bits = secondBits[at];
      if (bits > 0) {
        if (entries[at] == 0) {
          entries[at] = ~(entries.length << 8 | bits);
          entries = Arrays.copyOf(entries, entries.length + (1 << bits));
        }
        at = (~entries[at] >> 8) + (codes[i] << FIRST_BITS >>> -bits);
      }
      Arrays.fill(entries, at, at + (1 << FIRST_BITS + bits - (found[i] >> 8)), found[i]);
    }
    return entries;
  }
}
