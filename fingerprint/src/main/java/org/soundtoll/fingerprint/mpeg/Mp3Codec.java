package org.soundtoll.fingerprint.mpeg;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.block.Block;
import org.soundtoll.fingerprint.block.Codec;

/**
 * Starts JLayer anywhere in a stream.
 *
 * <p>A layer III block needs two things of those before it: up to 511 bytes of their main data (the
 * bit reservoir), and the filter banks' state, which two granules of 576 samples rebuild. So only
 * those two granules are decoded and thrown away. Stereo goes to a {@link MidDecoder} where it can.
 * Otherwise the reservoir is handed over in a made-up block that JLayer stores and does not decode.
 */
final class Mp3Codec implements Codec {
  /** How long a block rings on in the filter banks. */
  static final int MEMORY_SAMPLES = 1152;

  // At most one of the two is in step with the last block.
  private @Nullable MidDecoder mid;
  private @Nullable JLayerDecoder whole;
  private @Nullable Block last;

  /** At 8 kbit/s a full reservoir is spread over about this many blocks. */
  @Override
  public int contextBlocks() {
    return 32;
  }

  @Override
  public List<float[]> decode(List<Block> run, int from) {
    List<float[]> decoded = new ArrayList<>();
    for (int i = from; i < run.size(); i++) {
      Block block = run.get(i);
      boolean inStep =
          last != null
              && block.follows(last)
              && !changesChannels(last, block)
              && (mid == null || isSeparable(block));
      float[] samples = inStep || start(run, i) ? next(run, i) : DAMAGED;
      decoded.add(samples);
      last = samples == DAMAGED ? null : block;
    }
    return decoded;
  }

  /** Brings a new decoder into step for {@code run[at]}. False when damage prevents it. */
  private boolean start(List<Block> run, int at) {
    Block block = run.get(at);
    int first = Math.max(0, at - MEMORY_SAMPLES / block.samples());
    while (changesChannels(run.get(first), block)) {
      first++;
    }
    boolean separable = run.subList(first, at + 1).stream().allMatch(Mp3Codec::isSeparable);
    // A decoder is dear to make, and a whole warm-up washes out all that it remembers.
    boolean reusable =
        mid != null
            && last != null
            && last.stream() == block.stream()
            && (at - first) * block.samples() == MEMORY_SAMPLES;
    mid = !separable ? null : reusable ? mid : new MidDecoder();
    whole = separable ? null : new JLayerDecoder();
    if (whole != null) {
      whole.decode(reservoir(run, first), block.samples());
    }
    for (int warm = first; warm < at; warm++) {
      if (next(run, warm) == DAMAGED) {
        return false;
      }
    }
    return true;
  }

  private float[] next(List<Block> run, int at) {
    if (mid != null) {
      return mid.decode(run, at);
    }
    return whole == null ? DAMAGED : whole.decode(run.get(at).data(), run.get(at).samples());
  }

  private static boolean isSeparable(Block block) {
    return new SideInfo(block).isSeparable();
  }

  /** JLayer keeps the channel count of its first block. */
  private static boolean changesChannels(Block one, Block other) {
    return Mp3Framing.isMono(Mp3Framing.header(one)) != Mp3Framing.isMono(Mp3Framing.header(other));
  }

  /**
   * A block at the highest bit rate whose main data ends with the reservoir of {@code run[at]}. Its
   * own reservoir pointer is the largest there is, which a new decoder cannot satisfy. Where a gap
   * took the reservoir the block is empty, and JLayer skips blocks until it has enough.
   */
  private static byte[] reservoir(List<Block> run, int at) {
    long wanted = Mp3Framing.header(run.get(at));
    int needed = Mp3Framing.isLayer3(wanted) ? Mp3Framing.reservoirBytes(wanted) : 0;
    byte[] main = needed == 0 ? null : SideInfo.mainData(run, at);
    if (main == null) {
      return new byte[0];
    }
    long noChecksum = 1L << 48;
    long highestBitRate = 14L << 44;
    long header = (wanted & ~(0xfL << 44) & ~0xffffffffL) | noChecksum | highestBitRate;
    byte[] block = new byte[Framing.MP3.length(header)];
    ByteBuffer.wrap(block)
        .putLong(header | (Mp3Framing.isMpeg1(header) ? 0x1ffL << 23 : 0xffL << 24));
    System.arraycopy(main, 0, block, block.length - needed, needed);
    return block;
  }
}
