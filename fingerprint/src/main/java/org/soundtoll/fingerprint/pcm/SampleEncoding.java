package org.soundtoll.fingerprint.pcm;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** How one uncompressed sample is stored. */
enum SampleEncoding {
  UNSIGNED_8(1),
  SIGNED_8(1),
  SIGNED_16(2),
  SIGNED_24(3),
  SIGNED_32(4),
  FLOAT_32(4),
  FLOAT_64(8),
  A_LAW(1),
  MU_LAW(1);

  final int bytes;

  SampleEncoding(int bytes) {
    this.bytes = bytes;
  }

  /** Samples fill their bytes from the top, so 20 bits read as 24. */
  static @Nullable SampleEncoding signed(int bits) {
    return switch ((bits + 7) / 8) {
      case 1 -> SIGNED_8;
      case 2 -> SIGNED_16;
      case 3 -> SIGNED_24;
      case 4 -> SIGNED_32;
      default -> null;
    };
  }

  /** On a 16-bit scale. */
  float read(ByteBuffer data, int at) {
    return switch (this) {
      case UNSIGNED_8 -> ((data.get(at) & 0xff) - 128) * 256f;
      case SIGNED_8 -> data.get(at) * 256f;
      case SIGNED_16 -> data.getShort(at);
      case SIGNED_24 ->
          data.order() == ByteOrder.BIG_ENDIAN
              ? data.getShort(at) + (data.get(at + 2) & 0xff) / 256f
              : data.getShort(at + 1) + (data.get(at) & 0xff) / 256f;
      case SIGNED_32 -> data.getInt(at) / 65_536f;
      case FLOAT_32 -> data.getFloat(at) * 32_768f;
      case FLOAT_64 -> (float) data.getDouble(at) * 32_768f;
      case A_LAW -> expandAlaw(data.get(at) ^ 0x55);
      case MU_LAW -> expandMulaw(~data.get(at));
    };
  }

  /** G.711 codes are a sign, a 3-bit exponent and a 4-bit mantissa. */
  private static int expandAlaw(int code) {
    int exponent = code >> 4 & 7;
    int mantissa = (code & 15) * 16 + 8;
    int size = exponent == 0 ? mantissa : (mantissa + 256) << (exponent - 1);
    return (code & 0x80) == 0 ? -size : size;
  }

  private static int expandMulaw(int code) {
    int size = (((code & 15) * 8 + 132) << (code >> 4 & 7)) - 132;
    return (code & 0x80) == 0 ? size : -size;
  }
}
