package org.soundtoll.fingerprint.ogg;

import java.io.ByteArrayOutputStream;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.UnreadableAudioException;
import org.soundtoll.fingerprint.block.Bytes;
import org.soundtoll.fingerprint.block.CodedStream;
import org.soundtoll.fingerprint.ffmpeg.NativeCodec;

/** Vorbis in Ogg. A packet's length in time follows from its mode, which is short or long. */
final class VorbisMapping implements OggMapping {
  private static final int IDENTIFICATION_BYTES = 30;
  private static final int MODE_BITS = 41;
  private static final int MAX_MODES = 64;

  /** No vendor and no comments: the decoder wants the packet but not what it says. */
  private static final byte[] NO_COMMENTS = {
    3, 'v', 'o', 'r', 'b', 'i', 's', 0, 0, 0, 0, 0, 0, 0, 0, 1
  };

  private byte[] identification = {};
  private int[] modeSizes = {};
  private int previousSize;

  @Override
  public @Nullable CodedStream header(byte[] packet, long origin) throws UnreadableAudioException {
    Bytes bytes = Bytes.of(packet, packet.length);
    if (bytes.is(0, "\1vorbis") && packet.length >= IDENTIFICATION_BYTES) {
      identification = bytes.copy(0, IDENTIFICATION_BYTES);
    }
    if (!bytes.is(0, "\5vorbis") || identification.length == 0) {
      return null;
    }
    readModes(packet);
    ByteArrayOutputStream headers = new ByteArrayOutputStream();
    headers.writeBytes(new byte[] {2, IDENTIFICATION_BYTES, (byte) NO_COMMENTS.length});
    headers.writeBytes(identification);
    headers.writeBytes(NO_COMMENTS);
    headers.writeBytes(packet);
    long rate = Bytes.of(identification, IDENTIFICATION_BYTES).u32le(12);
    return new CodedStream(
        new NativeCodec(NativeCodec.Kind.VORBIS, headers.toByteArray()), rate, origin);
  }

  /**
   * The modes end the setup packet, so reading it backwards spares parsing its codebooks. Each is a
   * flag, 32 zero bits and a mapping number. Before the first stands their count.
   */
  private void readModes(byte[] setup) throws UnreadableAudioException {
    int framingBit = setup.length * 8 - 1;
    while (bits(setup, framingBit, 1) == 0) {
      framingBit--;
    }
    int modes = 0;
    for (int count = 1; count <= MAX_MODES && framingBit - count * MODE_BITS >= 6; count++) {
      int at = framingBit - count * MODE_BITS;
      if (bits(setup, at + 1, 32) != 0) {
        break;
      }
      if (bits(setup, at - 6, 6) + 1 == count) {
        modes = count;
      }
    }
    if (modes == 0) {
      throw new UnreadableAudioException("the Vorbis setup header is damaged");
    }
    modeSizes = new int[modes];
    for (int mode = 0; mode < modes; mode++) {
      int isLong = bits(setup, framingBit - (modes - mode) * MODE_BITS, 1);
      modeSizes[mode] = 1 << (identification[28] >> (4 * isLong) & 15);
    }
  }

  @Override
  public int samples(byte[] packet) {
    int modeBits = Integer.SIZE - Integer.numberOfLeadingZeros(modeSizes.length - 1);
    int mode = bits(packet, 1, modeBits);
    if ((packet[0] & 1) != 0 || mode >= modeSizes.length) {
      return 0;
    }
    // Windows overlap by half: a packet completes a quarter of its own and of the one before.
    int samples = previousSize == 0 ? 0 : (previousSize + modeSizes[mode]) / 4;
    previousSize = modeSizes[mode];
    return samples;
  }

  /** Vorbis packs bits from the low end of each byte. */
  private static int bits(byte[] data, int from, int count) {
    int value = 0;
    for (int i = 0; i < count; i++) {
      value |= (data[(from + i) >> 3] >> ((from + i) & 7) & 1) << i;
    }
    return value;
  }
}
