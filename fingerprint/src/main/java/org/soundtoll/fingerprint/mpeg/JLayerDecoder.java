package org.soundtoll.fingerprint.mpeg;

import java.io.InputStream;
import java.nio.ByteBuffer;
import javazoom.jl.decoder.Bitstream;
import javazoom.jl.decoder.Decoder;
import javazoom.jl.decoder.Header;
import javazoom.jl.decoder.JavaLayerException;
import javazoom.jl.decoder.Obuffer;
import org.soundtoll.fingerprint.block.Codec;

/** Feeds JLayer one block at a time, and takes its output as unrounded mono. */
final class JLayerDecoder {
  static {
    // JLayer builds its static tables on first use, without a lock.
    byte[] silence = new byte[417];
    ByteBuffer.wrap(silence).putInt(0xfffb9000);
    new JLayerDecoder().decode(silence, 1152);
  }

  private final Feed feed = new Feed();
  private final Bitstream bitstream = new Bitstream(feed);
  private final Decoder decoder = new Decoder();
  private final MonoOutput output = new MonoOutput();

  JLayerDecoder() {
    decoder.setOutputBuffer(output);
  }

  /** Returns {@link Codec#DAMAGED} when the block gives no sound. */
  float[] decode(byte[] block, int samples) {
    if (block.length == 0) {
      return Codec.DAMAGED;
    }
    feed.bytes = ByteBuffer.wrap(block);
    try {
      Header header = bitstream.readFrame();
      if (header == null) {
        return Codec.DAMAGED;
      }
      output.begin(samples, header.mode() == Header.SINGLE_CHANNEL ? 1 : 0.5f);
      decoder.decodeFrame(header, bitstream);
      bitstream.closeFrame();
      return output.written[0] == samples ? output.mono : Codec.DAMAGED;
    } catch (JavaLayerException | RuntimeException e) {
      // Damage shows as an index out of bounds as often as not.
      return Codec.DAMAGED;
    }
  }

  /** Unlike {@code Math.clamp}, this is quick before the JVM's best compiler has seen it. */
  static float clip(float sample, float min, float max) {
    return sample < min ? min : sample > max ? max : sample;
  }

  private static final class Feed extends InputStream {
    private ByteBuffer bytes = ByteBuffer.allocate(0);

    @Override
    public int read() {
      return bytes.hasRemaining() ? bytes.get() & 0xff : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) {
      int count = Math.min(length, bytes.remaining());
      bytes.get(into, offset, count);
      return count == 0 && length > 0 ? -1 : count;
    }
  }

  private static final class MonoOutput extends Obuffer {
    /** JLayer's full scale is 32,700. */
    private static final float TO_16_BITS = 32_768f / 32_700f;

    private final int[] written = new int[2];
    private float[] mono = {};
    private float gain;

    void begin(int samples, float channelWeight) {
      mono = new float[samples];
      gain = channelWeight * TO_16_BITS;
      clear_buffer();
    }

    @Override
    public void appendSamples(int channel, float[] samples) {
      int at = written[channel];
      for (int i = 0; i < 32; i++) {
        mono[at + i] += gain * clip(samples[i], -32_700f, 32_699f);
      }
      written[channel] = at + 32;
    }

    @Override
    public void append(int channel, short sample) {
      mono[written[channel]++] += gain * sample;
    }

    @Override
    public void clear_buffer() {
      written[0] = 0;
      written[1] = 0;
    }

    @Override
    public void write_buffer(int unused) {}

    @Override
    public void close() {}

    @Override
    public void set_stop_flag() {}
  }
}
