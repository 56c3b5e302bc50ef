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
 * those two granules are decoded and thrown away. Their reservoir is handed over in a made-up block
 * that JLayer stores and does not decode.
 */
final class Mp3Codec implements Codec {
  private static final int WARM_UP_SAMPLES = 1152;

  private @Nullable JLayerDecoder decoder;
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
      boolean settled = true;
      if (decoder == null || last == null || !block.follows(last) || changesChannels(last, block)) {
        int first = Math.max(0, i - WARM_UP_SAMPLES / block.samples());
        while (changesChannels(run.get(first), block)) {
          first++;
        }
        decoder = new JLayerDecoder();
        decoder.decode(reservoir(run, first), block.samples());
        for (int warm = first; warm < i && settled; warm++) {
          settled = decoder.decode(run.get(warm).data(), block.samples()) != DAMAGED;
        }
      }
      float[] samples = settled ? decoder.decode(block.data(), block.samples()) : DAMAGED;
      decoded.add(samples);
      last = samples == DAMAGED ? null : block;
    }
    return decoded;
  }

  /** JLayer keeps the channel count of its first block. */
  private static boolean changesChannels(Block one, Block other) {
    return Mp3Framing.isMono(header(one)) != Mp3Framing.isMono(header(other));
  }

  /**
   * A block at the highest bit rate whose main data ends with the reservoir of {@code run[at]}. Its
   * own reservoir pointer is the largest there is, which a new decoder cannot satisfy. Where a gap
   * took the reservoir the block is empty, and JLayer skips blocks until it has enough.
   */
  private static byte[] reservoir(List<Block> run, int at) {
    long wanted = header(run.get(at));
    int needed = Mp3Framing.isLayer3(wanted) ? Mp3Framing.reservoirBytes(wanted) : 0;
    if (needed == 0) {
      return new byte[0];
    }
    long noChecksum = 1L << 48;
    long highestBitRate = 14L << 44;
    long header = (wanted & ~(0xfL << 44) & ~0xffffffffL) | noChecksum | highestBitRate;
    byte[] block = new byte[Framing.MP3.length(header)];
    ByteBuffer.wrap(block)
        .putLong(header | (Mp3Framing.isMpeg1(header) ? 0x1ffL << 23 : 0xffL << 24));
    int filled = 0;
    for (int i = at - 1; i >= 0 && filled < needed; i--) {
      byte[] data = run.get(i).data();
      int count =
          Math.min(needed - filled, data.length - Mp3Framing.mainDataAt(header(run.get(i))));
      filled += count;
      System.arraycopy(data, data.length - count, block, block.length - filled, count);
    }
    return filled == needed ? block : new byte[0];
  }

  private static long header(Block block) {
    return ByteBuffer.wrap(block.data()).getLong();
  }
}
