package org.soundtoll.fingerprint.mpeg;

import java.nio.ByteBuffer;
import org.soundtoll.fingerprint.block.Block;
import org.soundtoll.fingerprint.block.Codec;
import org.soundtoll.fingerprint.ffmpeg.NativeCodec;

/**
 * MPEG-1, 2 and 2.5 audio, layers II and III.
 *
 * <pre>
 * sync:11 version:2 layer:2 no-crc:1 bitrate:4 rate:2 padding:1 private:1 mode:2 ...
 * </pre>
 */
final class Mp3Framing extends Framing {
  private static final int[] MPEG1_LAYER3 = {
    0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0
  };
  private static final int[] MPEG1_LAYER2 = {
    0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 0
  };
  private static final int[] MPEG2 = {
    0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0
  };
  private static final int[] MPEG1_RATES = {44_100, 48_000, 32_000};

  static long header(Block block) {
    return ByteBuffer.wrap(block.data()).getLong();
  }

  private static boolean isMpeg1(long header) {
    return field(header, 11, 2) == 3;
  }

  private static boolean isLayer3(long header) {
    return field(header, 13, 2) == 1;
  }

  private static boolean isMono(long header) {
    return field(header, 24, 2) == 3;
  }

  /** Where layer III's side information starts. */
  static int sideInfoAt(long header) {
    return field(header, 15, 1) == 1 ? 4 : 6;
  }

  static int mainDataAt(long header) {
    int mono = isMpeg1(header) ? 17 : 9;
    int stereo = isMpeg1(header) ? 32 : 17;
    return sideInfoAt(header) + (isMono(header) ? mono : stereo);
  }

  /** How far back, in earlier blocks' main data, this block's own begins: the bit reservoir. */
  static int reservoirBytes(long header) {
    return field(header, 8 * sideInfoAt(header), isMpeg1(header) ? 9 : 8);
  }

  @Override
  int length(long header) {
    int layer = field(header, 13, 2);
    if (field(header, 0, 11) != 0x7ff
        || field(header, 11, 2) == 1
        || (layer != 1 && layer != 2)
        || field(header, 20, 2) == 3) {
      return 0;
    }
    int length = (int) constantLength(header) + field(header, 22, 1);
    return length > mainDataAt(header) ? length : 0;
  }

  @Override
  long identity(long header) {
    return header >>> 32 & 0x001e0c00;
  }

  @Override
  double constantLength(long header) {
    int[] kilobits = !isMpeg1(header) ? MPEG2 : isLayer3(header) ? MPEG1_LAYER3 : MPEG1_LAYER2;
    return samples(header) * 125.0 * kilobits[field(header, 16, 4)] / sampleRate(header);
  }

  @Override
  int sampleRate(long header) {
    int halvings = isMpeg1(header) ? 0 : field(header, 11, 2) == 2 ? 1 : 2;
    return MPEG1_RATES[field(header, 20, 2)] >> halvings;
  }

  @Override
  int samples(long header) {
    return isLayer3(header) && !isMpeg1(header) ? 576 : 1152;
  }

  @Override
  Codec newCodec(long header) {
    return isLayer3(header) ? new Mp3Codec() : new NativeCodec(NativeCodec.Kind.MP2, new byte[0]);
  }
}
