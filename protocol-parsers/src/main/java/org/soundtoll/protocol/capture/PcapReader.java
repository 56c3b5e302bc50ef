package org.soundtoll.protocol.capture;

import java.io.IOException;
import java.nio.ByteOrder;

/**
 * Reads pcap: a 24-byte header, then for each packet its seconds, fraction, captured length and
 * original length, and its bytes.
 */
final class PcapReader implements PacketReader {
  private static final int MICROSECONDS = 0xa1b2c3d4;
  private static final int NANOSECONDS = 0xa1b23c4d;

  /** Alexey Kuznetzov's variant, still written by some routers, has 8 more bytes a packet. */
  private static final int MODIFIED = 0xa1b2cd34;

  private final Blocks blocks;
  private final int linkType;
  private final int nanosPerUnit;
  private final int headerBytes;

  PcapReader(Blocks blocks) throws IOException {
    this.blocks = blocks;
    blocks.need(24);
    if (!isMagic(blocks.i32(0))) {
      blocks.order(ByteOrder.LITTLE_ENDIAN);
    }
    nanosPerUnit = blocks.i32(0) == NANOSECONDS ? 1 : 1000;
    headerBytes = blocks.i32(0) == MODIFIED ? 24 : 16;
    linkType = blocks.i32(20) & 0xffff;
    blocks.skip(24);
  }

  static boolean recognises(int magic) {
    return isMagic(magic) || isMagic(Integer.reverseBytes(magic));
  }

  @Override
  public boolean next() throws IOException {
    if (!blocks.more()) {
      return false;
    }
    blocks.need(headerBytes);
    long captured = blocks.u32(8);
    if (captured > CaptureTarget.BLOCK_BYTES - headerBytes) {
      throw new BadCaptureException("a packet claims to be " + captured + " bytes long");
    }
    blocks.need(headerBytes + (int) captured);
    long epochNanos = blocks.u32(0) * 1_000_000_000L + blocks.u32(4) * nanosPerUnit;
    blocks.packet(linkType, epochNanos, headerBytes, (int) captured, blocks.i32(12));
    blocks.skip(headerBytes + captured);
    return true;
  }

  private static boolean isMagic(int magic) {
    return magic == MICROSECONDS || magic == NANOSECONDS || magic == MODIFIED;
  }
}
