package org.soundtoll.fingerprint.mpeg;

import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.block.Block;

/**
 * The side information of a layer III block with two channels, which says where each one's bits
 * lie. So either channel can be lifted out as a mono block, with no decoding.
 *
 * <pre>
 * MPEG-1  reservoir:9 private:3 shared-scales:4+4, 2 granules x 2 channels x 59 bits
 *   mono  reservoir:9 private:5 shared-scales:4,   2 granules x 59 bits
 * MPEG-2  reservoir:8 private:2, 2 channels x 63 bits
 *   mono  reservoir:8 private:1, 63 bits
 * each    length:12 pairs:9 gain:8 scale-sizes:4 or 9 switched:1 window:2 mixed:1 ...
 * </pre>
 */
record SideInfo(byte[] block, long header) {
  private static final int MONO_MODE = 0xc0;
  private static final int MAX_RATE_INDEX = 14;

  SideInfo(Block block) {
    this(block.data(), Mp3Framing.header(block));
  }

  /** Whether the channels are the sum and the difference, rather than left and right. */
  boolean isMidSide() {
    return isJoint() && Framing.field(header, 26, 1) == 1;
  }

  private boolean isJoint() {
    return Framing.field(header, 24, 2) == 1;
  }

  /** Intensity stereo, and a sum and a difference with unlike windows, need each other. */
  boolean isSeparable() {
    if (!Mp3Framing.isLayer3(header)
        || Mp3Framing.isMono(header)
        || (isJoint() && Framing.field(header, 27, 1) == 1)) {
      return false;
    }
    for (int granule = 0; granule < granules(); granule++) {
      if (isMidSide() && window(granule, 0) != window(granule, 1)) {
        return false;
      }
    }
    return monoHeader(Math.max(mainBits(0), mainBits(1))) != 0;
  }

  /**
   * The main data of {@code run[at]}, from the start of its reservoir on, or null if a gap took it.
   */
  static byte @Nullable [] mainData(List<Block> run, int at) {
    byte[] own = run.get(at).data();
    long header = Mp3Framing.header(run.get(at));
    int ownLength = own.length - Mp3Framing.mainDataAt(header);
    int missing = Mp3Framing.reservoirBytes(header);
    byte[] main = new byte[missing + ownLength];
    System.arraycopy(own, own.length - ownLength, main, missing, ownLength);
    for (int i = at - 1; i >= 0 && missing > 0; i--) {
      byte[] data = run.get(i).data();
      int count =
          Math.min(missing, data.length - Mp3Framing.mainDataAt(Mp3Framing.header(run.get(i))));
      missing -= count;
      System.arraycopy(data, data.length - count, main, missing, count);
    }
    return missing == 0 ? main : null;
  }

  /**
   * One channel as a block that needs no reservoir. Null when the lengths overrun the main data.
   *
   * @param quieter in steps of 1.5 dB
   */
  byte @Nullable [] channel(int channel, int quieter, byte[] main) {
    if (mainBits(0) + mainBits(1) > main.length * Byte.SIZE) {
      return null;
    }
    byte[] mono = emptyMono(mainBits(channel));
    int side = Integer.SIZE + (isMpeg1() ? 18 : 9);
    if (isMpeg1()) {
      copy(block, sideInfoBit() + 12 + 4 * channel, mono, side - 4, 4);
    }
    int to = side + granules() * granuleBits();
    int from = 0;
    for (int granule = 0; granule < granules(); granule++, side += granuleBits()) {
      int at = granuleAt(granule, channel);
      copy(block, at, mono, side, 21);
      put(mono, side + 21, Math.max(0, bits(block, at + 21, 8) - quieter), 8);
      copy(block, at + 29, mono, side + 29, granuleBits() - 29);
      int length = length(granule, channel);
      copy(main, from + channel * length(granule, 0), mono, to, length);
      to += length;
      from += length(granule, 0) + length(granule, 1);
    }
    return mono;
  }

  /** A mono block of silence, with room for this many bits of main data. */
  byte[] emptyMono(int mainBits) {
    long monoHeader = monoHeader(mainBits);
    return ByteBuffer.allocate(Framing.MP3.length(monoHeader)).putLong(monoHeader).array();
  }

  /** With no checksum, at the lowest bit rate that has room; 0 when none has. */
  private long monoHeader(int mainBits) {
    long common = (header >>> 32 & 0xfffe0c00L | 0x00010000 | MONO_MODE) << 32;
    int needed = Mp3Framing.mainDataAt(common) + Math.ceilDiv(mainBits, Byte.SIZE);
    for (long rate = 1; rate <= MAX_RATE_INDEX; rate++) {
      if (Framing.MP3.length(common | rate << 44) >= needed) {
        return common | rate << 44;
      }
    }
    return 0;
  }

  private boolean isMpeg1() {
    return Mp3Framing.isMpeg1(header);
  }

  private int granules() {
    return isMpeg1() ? 2 : 1;
  }

  private int granuleBits() {
    return isMpeg1() ? 59 : 63;
  }

  private int sideInfoBit() {
    return Byte.SIZE * Mp3Framing.sideInfoAt(header);
  }

  private int granuleAt(int granule, int channel) {
    return sideInfoBit() + (isMpeg1() ? 20 : 10) + (2 * granule + channel) * granuleBits();
  }

  private int length(int granule, int channel) {
    return bits(block, granuleAt(granule, channel), 12);
  }

  private int mainBits(int channel) {
    return length(0, channel) + (isMpeg1() ? length(1, channel) : 0);
  }

  private int window(int granule, int channel) {
    int fields = bits(block, granuleAt(granule, channel) + (isMpeg1() ? 33 : 38), 4);
    return fields >= 8 ? fields : 0;
  }

  /** Up to 16 bits, from any bit on. */
  private static int bits(byte[] bytes, int at, int count) {
    int three = 0;
    for (int i = at >>> 3; i < (at >>> 3) + 3; i++) {
      three = three << 8 | (i < bytes.length ? bytes[i] & 0xff : 0);
    }
    return three >>> (24 - (at & 7) - count) & (1 << count) - 1;
  }

  /** Sets up to 16 bits that were zero. */
  private static void put(byte[] bytes, int at, int value, int count) {
    int three = value << (24 - (at & 7) - count);
    for (int i = 0; i < 3 && (at >>> 3) + i < bytes.length; i++) {
      bytes[(at >>> 3) + i] |= (byte) (three >>> (16 - 8 * i));
    }
  }

  private static void copy(byte[] from, int fromBit, byte[] to, int toBit, int count) {
    for (int done = 0; done < count; done += 16) {
      int step = Math.min(16, count - done);
      put(to, toBit + done, bits(from, fromBit + done, step), step);
    }
  }
}
