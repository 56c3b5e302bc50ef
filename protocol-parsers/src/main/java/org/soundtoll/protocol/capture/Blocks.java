package org.soundtoll.protocol.capture;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ReadableByteChannel;

/** A capture's bytes, read a block at a time into the target's memory. */
final class Blocks {
  /** Small enough that the packets are still in the core's cache when they are parsed. */
  private static final int READ_BYTES = 256 << 10;

  private final ReadableByteChannel channel;
  private final CaptureTarget target;
  private ByteBuffer block = ByteBuffer.allocate(0);
  private ByteOrder order = ByteOrder.BIG_ENDIAN;
  private int at;
  private int end;

  Blocks(ReadableByteChannel channel, CaptureTarget target) {
    this.channel = channel;
    this.target = target;
  }

  void order(ByteOrder order) {
    this.order = order;
    block.order(order);
  }

  /** Whether anything is left. */
  boolean more() throws IOException {
    return end > at || fill(1);
  }

  /** Makes this many bytes readable. */
  void need(int bytes) throws IOException {
    if (end - at < bytes && !fill(bytes)) {
      throw new EOFException();
    }
  }

  void skip(long bytes) throws IOException {
    long left = bytes;
    while (left > end - at) {
      left -= end - at;
      at = end;
      need(1);
    }
    at += (int) left;
  }

  int u8(int offset) {
    return block.get(at + offset) & 0xff;
  }

  int u16(int offset) {
    return block.getChar(at + offset);
  }

  int i32(int offset) {
    return block.getInt(at + offset);
  }

  long u32(int offset) {
    return Integer.toUnsignedLong(i32(offset));
  }

  long i64(int offset) {
    return block.getLong(at + offset);
  }

  void packet(int linkType, long epochNanos, int offset, int captured, int original) {
    target.packet(linkType, epochNanos, block, at + offset, captured, original);
  }

  private boolean fill(int bytes) throws IOException {
    ByteBuffer next = target.nextBlock().clear().order(order);
    next.put(0, block, at, end - at);
    block = next;
    end -= at;
    at = 0;
    block.limit(Math.max(bytes, Math.min(READ_BYTES, block.capacity()))).position(end);
    while (end < bytes) {
      if (channel.read(block) < 0) {
        return false;
      }
      end = block.position();
    }
    return true;
  }
}
