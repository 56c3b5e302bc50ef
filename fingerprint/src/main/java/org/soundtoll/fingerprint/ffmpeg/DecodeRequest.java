package org.soundtoll.fingerprint.ffmpeg;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.soundtoll.fingerprint.UnreadableAudioException;
import org.soundtoll.fingerprint.block.Codec;

/**
 * What crosses the pipes to a decoder process, and back.
 *
 * <pre>
 * request: kind:u8 from:i32 setup count:i32 block...    setup, block: length:i32 bytes
 * reply:   opened:bool, then for each block from "from" on: count:i32 sample:f32le...
 * </pre>
 */
record DecodeRequest(NativeCodec.Kind kind, byte[] setup, List<byte[]> blocks, int from) {
  static final int MAX_BLOCK_SAMPLES = 1 << 16;
  static final int MAX_REPLY_SAMPLES = 1 << 23;

  void write(DataOutputStream out) throws IOException {
    out.writeByte(kind.ordinal());
    out.writeInt(from);
    out.writeInt(setup.length);
    out.write(setup);
    out.writeInt(blocks.size());
    for (byte[] block : blocks) {
      out.writeInt(block.length);
      out.write(block);
    }
    out.flush();
  }

  static DecodeRequest read(DataInputStream in) throws IOException {
    NativeCodec.Kind kind = NativeCodec.Kind.values()[in.readByte()];
    int from = in.readInt();
    byte[] setup = in.readNBytes(in.readInt());
    List<byte[]> blocks = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      blocks.add(in.readNBytes(in.readInt()));
    }
    return new DecodeRequest(kind, setup, blocks, from);
  }

  static void writeSamples(DataOutputStream out, float[] samples) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * samples.length);
    bytes.order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().put(samples);
    out.writeInt(samples.length);
    out.write(bytes.array());
  }

  /** The process has parsed traffic, so nothing that it says is trusted. */
  List<float[]> readReply(DataInputStream in) throws IOException {
    if (!in.readBoolean()) {
      throw new UnreadableAudioException("the " + kind + " decoder refused the stream's header");
    }
    List<float[]> decoded = new ArrayList<>();
    int total = 0;
    for (int i = from; i < blocks.size(); i++) {
      int count = in.readInt();
      total += count;
      if (count < 0 || count > MAX_BLOCK_SAMPLES || total > MAX_REPLY_SAMPLES) {
        throw new IOException("its reply is too long");
      }
      byte[] bytes = new byte[Float.BYTES * count];
      in.readFully(bytes);
      float[] samples = count == 0 ? Codec.DAMAGED : new float[count];
      ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().get(samples);
      decoded.add(samples);
    }
    return decoded;
  }
}
