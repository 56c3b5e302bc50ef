package org.soundtoll.fingerprint.pcm;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import org.soundtoll.fingerprint.UnreadableAudioException;
import org.soundtoll.fingerprint.block.BlockReader;
import org.soundtoll.fingerprint.block.Bytes;
import org.soundtoll.fingerprint.pcm.PcmReader.Layout;

/** AIFF and AIFF-C. */
public final class AiffHeader {
  private static final String NAME = "the AIFF header";

  private AiffHeader() {}

  public static BlockReader open(Bytes bytes) throws IOException {
    boolean namesEncoding = bytes.is(8, "AIFC");
    bytes.skip(12);
    Layout layout = null;
    while (true) {
      bytes.require(16, NAME);
      long size = bytes.u32(4);
      if (bytes.is(0, "COMM")) {
        bytes.require(30, NAME);
        layout =
            layout(
                bytes,
                namesEncoding ? new String(bytes.copy(26, 4), StandardCharsets.US_ASCII) : "none");
      } else if (bytes.is(0, "SSND")) {
        if (layout == null) {
          throw new UnreadableAudioException(NAME + " has no format chunk before its sound");
        }
        long padding = bytes.u32(8);
        bytes.skip(16 + padding);
        return new PcmReader(bytes, layout, size <= 8 ? Long.MAX_VALUE : size - 8 - padding);
      }
      bytes.skip(8 + size + (size & 1));
    }
  }

  private static Layout layout(Bytes common, String name) throws UnreadableAudioException {
    SampleEncoding encoding =
        switch (name.toLowerCase(Locale.ROOT)) {
          case "none", "twos", "sowt", "in24", "in32" -> SampleEncoding.signed(common.u16(14));
          case "raw " -> SampleEncoding.UNSIGNED_8;
          case "fl32" -> SampleEncoding.FLOAT_32;
          case "fl64" -> SampleEncoding.FLOAT_64;
          case "alaw" -> SampleEncoding.A_LAW;
          case "ulaw" -> SampleEncoding.MU_LAW;
          default -> null;
        };
    if (encoding == null) {
      throw new UnreadableAudioException("this AIFF encoding is not supported");
    }
    // The rate is an 80-bit float: a biased exponent, then a mantissa with its leading one.
    long rate = Math.round(Math.scalb((double) common.u32(18), common.u16(16) - 16_383 - 31));
    ByteOrder order = name.equals("sowt") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    return new Layout(encoding, order, common.u16(8), rate);
  }
}
