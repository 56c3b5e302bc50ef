package org.soundtoll.fingerprint.ffmpeg;

import java.io.IOException;
import java.util.List;
import org.soundtoll.fingerprint.block.Block;
import org.soundtoll.fingerprint.block.Codec;

/**
 * A codec that FFmpeg decodes. Each request carries all that the decoder needs, so any process can
 * serve it, and one that dies loses nothing.
 */
public final class NativeCodec implements Codec {
  /** The only decoders that traffic can reach. */
  public enum Kind {
    AAC("aac", 2),
    ALAC("alac", 0),
    FLAC("flac", 0),
    MP2("mp2float", 1),
    OPUS("libopus", 6),
    VORBIS("vorbis", 2);

    final String decoderName;
    private final int contextBlocks;

    Kind(String decoderName, int contextBlocks) {
      this.decoderName = decoderName;
      this.contextBlocks = contextBlocks;
    }
  }

  private final Kind kind;
  private final byte[] setup;

  /** The setup is what FFmpeg calls extradata. */
  public NativeCodec(Kind kind, byte[] setup) {
    this.kind = kind;
    this.setup = setup;
  }

  @Override
  public int contextBlocks() {
    return kind.contextBlocks;
  }

  @Override
  public List<float[]> decode(List<Block> run, int from) throws IOException {
    List<byte[]> blocks = run.stream().map(Block::data).toList();
    return DecoderPool.SHARED.decode(new DecodeRequest(kind, setup, blocks, from));
  }
}
