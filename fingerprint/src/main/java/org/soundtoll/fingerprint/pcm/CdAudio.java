package org.soundtoll.fingerprint.pcm;

import java.io.IOException;
import java.nio.ByteOrder;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.block.BlockReader;
import org.soundtoll.fingerprint.block.Bytes;
import org.soundtoll.fingerprint.pcm.PcmReader.Layout;

/**
 * Samples whose header was lost, taken for those of a CD: 16 bits, stereo, 44.1 kHz. A wrong guess
 * matches nothing. AIFF's byte order needs no guess, since read one byte on it gives each sample's
 * high byte with its neighbour's low one, which is close enough.
 */
public final class CdAudio {
  private static final int FRAME_BYTES = 4;
  private static final int FRAMES = 2000;

  /** A tone of 175 Hz has as many. Text and the tables of a colour profile have few or none. */
  private static final int MIN_SIGN_CHANGES = 16;

  private CdAudio() {}

  /**
   * The offset of the first whole sample, 0 or 1, or -1 if the bytes in view are no sound. Sound
   * moves in small steps, and in large ones when its bytes are paired wrongly.
   */
  public static int firstSample(Bytes bytes) {
    if (bytes.available() <= (FRAMES + 1) * FRAME_BYTES) {
      return -1;
    }
    long[] steps = new long[2];
    int[] signChanges = new int[2];
    for (int at = 0; at < FRAMES * FRAME_BYTES; at += FRAME_BYTES) {
      for (int first = 0; first < 2; first++) {
        short sample = (short) bytes.u16le(at + first);
        short next = (short) bytes.u16le(at + first + FRAME_BYTES);
        steps[first] += Math.abs(next - sample);
        signChanges[first] += (next ^ sample) >>> 31;
      }
    }
    int first = steps[0] < steps[1] ? 0 : 1;
    return 4 * steps[first] < steps[1 - first] && signChanges[first] >= MIN_SIGN_CHANGES
        ? first
        : -1;
  }

  public static BlockReader open(Bytes bytes) throws IOException {
    bytes.skip(firstSample(bytes));
    Layout layout =
        new Layout(SampleEncoding.SIGNED_16, ByteOrder.LITTLE_ENDIAN, 2, Hifp.SAMPLE_RATE);
    return new PcmReader(bytes, layout, Long.MAX_VALUE);
  }
}
