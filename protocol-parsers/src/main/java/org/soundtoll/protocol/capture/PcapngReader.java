package org.soundtoll.protocol.capture;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads pcapng: blocks of a type, a length, a body and the length again. Each section has its own
 * byte order and interfaces, and each interface its own link type and unit of time.
 */
final class PcapngReader implements PacketReader {
  static final int SECTION = 0x0a0d0d0a;
  private static final int INTERFACE = 1;
  private static final int OLD_PACKET = 2;
  private static final int SIMPLE_PACKET = 3;
  private static final int ENHANCED_PACKET = 6;
  private static final int BYTE_ORDER_MAGIC = 0x1a2b3c4d;
  private static final int MAX_INTERFACES = 65_536;
  private static final long NANOS = 1_000_000_000L;

  private record Link(int type, long snapLength, long unitsPerSecond, long offsetSeconds) {
    long epochNanos(long units) {
      long fraction = Long.remainderUnsigned(units, unitsPerSecond);
      long nanos =
          unitsPerSecond <= NANOS
              ? fraction * NANOS / unitsPerSecond
              : (long) (fraction * ((double) NANOS / unitsPerSecond));
      return (Long.divideUnsigned(units, unitsPerSecond) + offsetSeconds) * NANOS + nanos;
    }
  }

  private final Blocks blocks;
  private final List<Link> links = new ArrayList<>();
  private long epochNanos;

  PcapngReader(Blocks blocks) {
    this.blocks = blocks;
  }

  @Override
  public boolean next() throws IOException {
    while (blocks.more()) {
      blocks.need(12);
      int type = blocks.i32(0);
      if (type == SECTION) {
        startSection();
      }
      long length = blocks.u32(4);
      boolean packet = type == ENHANCED_PACKET || type == OLD_PACKET || type == SIMPLE_PACKET;
      boolean parsed = packet || type == INTERFACE;
      if (length < 12 || length % 4 != 0 || parsed && length > CaptureTarget.BLOCK_BYTES) {
        throw new BadCaptureException("a block claims to be " + length + " bytes long");
      }
      if (parsed) {
        blocks.need((int) length);
        switch (type) {
          case INTERFACE -> addLink((int) length);
          case SIMPLE_PACKET -> simplePacket((int) length);
          default -> packet(type, (int) length);
        }
      }
      blocks.skip(length);
      if (packet) {
        return true;
      }
    }
    return false;
  }

  private void startSection() throws BadCaptureException {
    blocks.order(blocks.u8(8) == 0x1a ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    require(blocks.i32(8) == BYTE_ORDER_MAGIC, "a section has no byte-order mark");
    links.clear();
  }

  private void addLink(int length) throws BadCaptureException {
    require(length >= 20, "an interface block is too short");
    require(links.size() < MAX_INTERFACES, "a section has too many interfaces");
    long unitsPerSecond = 1_000_000;
    long offsetSeconds = 0;
    for (int at = 16; at + 8 <= length - 4; at += 4 + (blocks.u16(at + 2) + 3 & ~3)) {
      if (blocks.u16(at) == 9) {
        int exponent = blocks.u8(at + 4) & 0x7f;
        boolean binary = blocks.u8(at + 4) >= 0x80;
        require(exponent <= (binary ? 62 : 18), "an interface has an impossible unit of time");
        unitsPerSecond = Math.powExact(binary ? 2L : 10L, exponent);
      } else if (blocks.u16(at) == 14 && at + 12 <= length - 4) {
        offsetSeconds = blocks.i64(at + 4);
      }
    }
    links.add(new Link(blocks.u16(8), blocks.u32(12), unitsPerSecond, offsetSeconds));
  }

  private void packet(int type, int length) throws BadCaptureException {
    require(length >= 32 && blocks.u32(20) <= length - 32, "a packet is longer than its block");
    Link link = link(type == OLD_PACKET ? blocks.u16(8) : blocks.u32(8));
    epochNanos = link.epochNanos(blocks.u32(12) << 32 | blocks.u32(16));
    blocks.packet(link.type, epochNanos, 28, blocks.i32(20), blocks.i32(24));
  }

  /** It has no time of its own, and gets that of the packet before. */
  private void simplePacket(int length) throws BadCaptureException {
    require(length >= 16, "a packet block is too short");
    Link link = link(0);
    long captured = Math.min(blocks.u32(8), length - 16);
    if (link.snapLength > 0) {
      captured = Math.min(captured, link.snapLength);
    }
    blocks.packet(link.type, epochNanos, 12, (int) captured, blocks.i32(8));
  }

  private Link link(long number) throws BadCaptureException {
    require(number < links.size(), "a packet names an interface that was never described");
    return links.get((int) number);
  }

  private static void require(boolean condition, String otherwise) throws BadCaptureException {
    if (!condition) {
      throw new BadCaptureException(otherwise);
    }
  }
}
