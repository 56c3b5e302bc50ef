package org.soundtoll.fingerprint.flac;

import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.block.Bytes;

/**
 * The header of a FLAC frame (RFC 9639, section 9.1).
 *
 * @param number of the frame when all have one size, otherwise of its first sample
 * @param format the fields that stay the same all through a stream
 */
public record FlacHeader(long number, boolean countsSamples, int samples, int format) {
  static final int MAX_BYTES = 16;

  /** The header at that offset, or null when there is none or it is not all in view. */
  public static @Nullable FlacHeader at(Bytes bytes, int from) {
    int left = bytes.available() - from;
    if (left < 6 || (bytes.u16(from) & 0xfffe) != 0xfff8) {
      return null;
    }
    int sizeCode = bytes.u8(from + 2) >> 4;
    int rateCode = bytes.u8(from + 2) & 15;
    int ones = Integer.numberOfLeadingZeros(~bytes.u8(from + 4) << 24);
    int numberBytes = Math.max(1, ones);
    int sizeBytes = sizeCode == 6 ? 1 : sizeCode == 7 ? 2 : 0;
    int length = 5 + numberBytes + sizeBytes + (rateCode == 12 ? 1 : rateCode > 12 ? 2 : 0);
    if (sizeCode == 0 || ones == 1 || ones > 7 || length > left || crc8(bytes, from, length) != 0) {
      return null;
    }
    long number = bytes.u8(from + 4) & (0x7f >> ones);
    for (int i = 1; i < numberBytes; i++) {
      number = number << 6 | (bytes.u8(from + 4 + i) & 0x3f);
    }
    int sizeAt = from + 4 + numberBytes;
    int samples =
        switch (sizeCode) {
          case 1 -> 192;
          case 2, 3, 4, 5 -> 144 << sizeCode;
          case 6 -> bytes.u8(sizeAt) + 1;
          case 7 -> bytes.u16(sizeAt) + 1;
          default -> 1 << sizeCode;
        };
    int format = (int) bytes.u32(from) & 0x00010f0f;
    return new FlacHeader(number, (bytes.u8(from + 1) & 1) == 1, samples, format);
  }

  /** Whether the other comes right after this one. */
  boolean precedes(FlacHeader other) {
    return format == other.format && other.number == number + (countsSamples ? samples : 1);
  }

  private static int crc8(Bytes bytes, int from, int length) {
    int crc = 0;
    for (int i = 0; i < length; i++) {
      crc ^= bytes.u8(from + i);
      for (int bit = 0; bit < 8; bit++) {
        crc = crc << 1 ^ (crc >> 7) * 0x107;
      }
    }
    return crc;
  }
}
