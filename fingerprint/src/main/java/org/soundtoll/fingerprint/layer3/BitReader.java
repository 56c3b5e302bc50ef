package org.soundtoll.fingerprint.layer3;

/**
 * Bits from the top of each byte. The array must go on for 3 bytes beyond the last that is read.
 */
final class BitReader {
  /** How many of {@link #peek}'s bits are valid. */
  static final int PEEK_BITS = 25;

  private final byte[] bytes;
  int position;

  BitReader(byte[] bytes, int position) {
    this.bytes = bytes;
    this.position = position;
  }

  /** The next bits, at the top. */
  int peek() {
    int at = position >>> 3;
    int word =
        bytes[at] << 24
            | (bytes[at + 1] & 0xff) << 16
            | (bytes[at + 2] & 0xff) << 8
            | bytes[at + 3] & 0xff;
    return word << (position & 7);
  }

  /** From 0 to {@link #PEEK_BITS} bits. */
  int read(int count) {
    int value = peek() >>> 1 >>> 31 - count;
    position += count;
    return value;
  }

  boolean flag() {
    return read(1) == 1;
  }
}
