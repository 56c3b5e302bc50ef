package org.soundtoll.fingerprint.pcm;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.UnreadableAudioException;
import org.soundtoll.fingerprint.block.Block;
import org.soundtoll.fingerprint.block.BlockReader;
import org.soundtoll.fingerprint.block.Bytes;
import org.soundtoll.fingerprint.block.Codec;
import org.soundtoll.fingerprint.block.CodedStream;

/** Uncompressed samples. A byte's offset gives its time, so gaps cost nothing but themselves. */
final class PcmReader implements BlockReader, Codec {
  private static final int BLOCK_BYTES = 8192;

  /** What a header says of the samples. */
  record Layout(SampleEncoding encoding, ByteOrder order, int channels, long rate) {}

  private final Bytes bytes;
  private final Layout layout;
  private final int stride;
  private final long dataAt;
  private final long dataBytes;
  private final CodedStream stream;

  PcmReader(Bytes bytes, Layout layout, long dataBytes) throws UnreadableAudioException {
    if (layout.channels() < 1 || layout.channels() > CodedStream.MAX_CHANNELS) {
      throw new UnreadableAudioException(
          layout.channels() + " channels is outside 1 to " + CodedStream.MAX_CHANNELS);
    }
    this.bytes = bytes;
    this.layout = layout;
    this.dataBytes = dataBytes;
    stride = layout.channels() * layout.encoding().bytes;
    dataAt = bytes.position();
    stream = new CodedStream(this, layout.rate(), 0);
  }

  @Override
  public @Nullable Block next() throws IOException {
    do {
      bytes.skip(Math.floorMod(dataAt - bytes.position(), stride));
      long offset = bytes.position() - dataAt;
      int wanted = Math.clamp(dataBytes - offset, 0, BLOCK_BYTES);
      if (wanted < stride) {
        return null;
      }
      bytes.fill(wanted);
      int samples = Math.min(wanted, bytes.available()) / stride;
      if (samples > 0) {
        byte[] data = bytes.take(samples * stride);
        return new Block(stream, offset / stride, samples, data, 0, bytes.missing());
      }
    } while (bytes.crossGap());
    return null;
  }

  @Override
  public int contextBlocks() {
    return 0;
  }

  @Override
  public List<float[]> decode(List<Block> run, int from) {
    return run.subList(from, run.size()).stream().map(this::mono).toList();
  }

  private float[] mono(Block block) {
    ByteBuffer data = ByteBuffer.wrap(block.data()).order(layout.order());
    SampleEncoding encoding = layout.encoding();
    float[] mono = new float[block.samples()];
    for (int i = 0, at = 0; i < mono.length; i++) {
      float sum = 0;
      for (int channel = 0; channel < layout.channels(); channel++, at += encoding.bytes) {
        sum += encoding.read(data, at);
      }
      mono[i] = sum / layout.channels();
    }
    return mono;
  }
}
