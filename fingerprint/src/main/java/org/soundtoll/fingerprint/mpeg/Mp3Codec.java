package org.soundtoll.fingerprint.mpeg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.block.Block;
import org.soundtoll.fingerprint.block.Codec;
import org.soundtoll.fingerprint.layer3.MonoDecoder;

/**
 * Starts layer III anywhere in a stream. A block needs two things of those before it: up to 511
 * bytes of their main data (the bit reservoir), and the filter banks' state, which the last 1,152
 * samples rebuild.
 */
final class Mp3Codec implements Codec {
  private static final int MEMORY_SAMPLES = 1152;

  /** A header, a checksum, the longest side information, and what a reader looks ahead. */
  private static final int HEAD_BYTES = 4 + 2 + 32 + 4;

  private @Nullable MonoDecoder decoder;

  /** The block that the decoder is in step with. */
  private @Nullable Block last;

  /** At 8 kbit/s a full reservoir is spread over about this many blocks. */
  @Override
  public int contextBlocks() {
    return 32;
  }

  @Override
  public List<float[]> decode(List<Block> run, int from) {
    List<float[]> decoded = new ArrayList<>();
    for (int at = from; at < run.size(); at++) {
      Block block = run.get(at);
      float[] samples = new float[block.samples()];
      boolean inStep = last != null && block.follows(last);
      boolean sound = (inStep || leadUpTo(run, at)) && decode(run, at, samples);
      decoded.add(sound ? samples : DAMAGED);
      last = sound ? block : null;
    }
    return decoded;
  }

  /** False when damage prevents it. */
  private boolean leadUpTo(List<Block> run, int at) {
    int first = at - MEMORY_SAMPLES / run.get(at).samples();
    if (first < 0 || last == null) {
      decoder = null; // What it remembers would not all be washed out.
    }
    for (int before = Math.max(0, first); before < at; before++) {
      if (!decode(run, before, null)) {
        return false;
      }
    }
    return true;
  }

  private boolean decode(List<Block> run, int at, float @Nullable [] samples) {
    Block block = run.get(at);
    decoder = decoder == null ? new MonoDecoder(block.stream().rate()) : decoder;
    byte[] main = mainData(run, at);
    int sideInfoAt = Mp3Framing.sideInfoAt(Mp3Framing.header(block));
    return main != null
        && decoder.decode(Arrays.copyOf(block.data(), HEAD_BYTES), sideInfoAt, main, samples);
  }

  /** From the start of the block's reservoir on, or null if a gap took that. */
  private static byte @Nullable [] mainData(List<Block> run, int at) {
    long header = Mp3Framing.header(run.get(at));
    int ownBytes = run.get(at).data().length - Mp3Framing.mainDataAt(header);
    int missing = Mp3Framing.reservoirBytes(header) + ownBytes;
    byte[] main = new byte[missing + MonoDecoder.PADDING_BYTES];
    for (int i = at; i >= 0 && missing > 0; i--) {
      byte[] data = run.get(i).data();
      int count =
          Math.min(missing, data.length - Mp3Framing.mainDataAt(Mp3Framing.header(run.get(i))));
      missing -= count;
      System.arraycopy(data, data.length - count, main, missing, count);
    }
    return missing == 0 ? main : null;
  }
}
