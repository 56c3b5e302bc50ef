package org.soundtoll.fingerprint.pcm;

import java.io.IOException;
import java.nio.ByteOrder;
import org.soundtoll.fingerprint.UnreadableAudioException;
import org.soundtoll.fingerprint.block.BlockReader;
import org.soundtoll.fingerprint.block.Bytes;
import org.soundtoll.fingerprint.mpeg.Framing;
import org.soundtoll.fingerprint.mpeg.SyncReader;
import org.soundtoll.fingerprint.pcm.PcmReader.Layout;

/** WAV and RF64. */
public final class WavHeader {
  private static final String NAME = "the WAV header";
  private static final int INTEGER = 1;
  private static final int FLOAT = 3;
  private static final int A_LAW = 6;
  private static final int MU_LAW = 7;
  private static final int MP3 = 0x55;
  private static final int EXTENSIBLE = 0xfffe;

  private WavHeader() {}

  public static BlockReader open(Bytes bytes) throws IOException {
    bytes.skip(12);
    Layout layout = null;
    while (true) {
      bytes.require(8, NAME);
      long size = bytes.u32le(4);
      if (bytes.is(0, "fmt ")) {
        bytes.require(24, NAME);
        int format = bytes.u16le(8);
        if (format == EXTENSIBLE) {
          bytes.require(34, NAME);
          format = bytes.u16le(32);
        }
        if (format == MP3) {
          return new SyncReader(bytes, Framing.MP3);
        }
        SampleEncoding encoding = encoding(format, bytes.u16le(22));
        layout = new Layout(encoding, ByteOrder.LITTLE_ENDIAN, bytes.u16le(10), bytes.u32le(12));
      } else if (bytes.is(0, "data")) {
        if (layout == null) {
          throw new UnreadableAudioException(NAME + " has no format chunk");
        }
        bytes.skip(8);
        // A program that wrote to a pipe could not go back for the size, and RF64 keeps it apart.
        return new PcmReader(
            bytes, layout, size == 0 || size >= 0x7fff0000 ? Long.MAX_VALUE : size);
      }
      bytes.skip(8 + size + (size & 1));
    }
  }

  private static SampleEncoding encoding(int format, int bits) throws UnreadableAudioException {
    SampleEncoding encoding =
        switch (format) {
          case INTEGER -> bits == 8 ? SampleEncoding.UNSIGNED_8 : SampleEncoding.signed(bits);
          case FLOAT ->
              bits == 32 ? SampleEncoding.FLOAT_32 : bits == 64 ? SampleEncoding.FLOAT_64 : null;
          case A_LAW -> SampleEncoding.A_LAW;
          case MU_LAW -> SampleEncoding.MU_LAW;
          default -> null;
        };
    if (encoding == null) {
      throw new UnreadableAudioException(
          "WAV encoding 0x"
              + Integer.toHexString(format)
              + " at "
              + bits
              + " bits is not supported");
    }
    return encoding;
  }
}
