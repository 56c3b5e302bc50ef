package org.soundtoll.fingerprint.mpeg;

import org.soundtoll.fingerprint.block.Codec;
import org.soundtoll.fingerprint.ffmpeg.NativeCodec;

/**
 * AAC in ADTS.
 *
 * <pre>
 * sync:12 id:1 layer:2 no-crc:1 profile:2 rate:4 private:1 channels:3 flags:4 length:13
 * fullness:11 blocks:2
 * </pre>
 */
public final class AdtsFraming extends Framing {
  private static final int[] RATES = {
    96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8000,
    7350
  };

  /** The sample rate that AAC's 4-bit index stands for, or 0. */
  public static int rate(int index) {
    return index < RATES.length ? RATES[index] : 0;
  }

  @Override
  int length(long header) {
    int length = field(header, 30, 13);
    boolean valid =
        field(header, 0, 12) == 0xfff
            && field(header, 13, 2) == 0
            && field(header, 18, 4) < RATES.length
            && length > 7;
    return valid ? length : 0;
  }

  @Override
  long identity(long header) {
    return header >>> 32 & 0x0008fdc0;
  }

  @Override
  double constantLength(long header) {
    return 0;
  }

  @Override
  int sampleRate(long header) {
    return RATES[field(header, 18, 4)];
  }

  @Override
  int samples(long header) {
    return 1024 * (field(header, 54, 2) + 1);
  }

  @Override
  Codec newCodec(long header) {
    return new NativeCodec(NativeCodec.Kind.AAC, new byte[0]);
  }
}
