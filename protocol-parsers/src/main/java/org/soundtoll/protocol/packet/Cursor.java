package org.soundtoll.protocol.packet;

import java.nio.ByteBuffer;

/** The part of a packet that is not decoded yet. Ask {@link #has} before reading. */
final class Cursor {
  private static final int MAX_PACKET_BYTES = 1 << 24;

  private ByteBuffer buffer = ByteBuffer.allocate(0);
  private int at;
  private int capturedEnd;
  private long wireEnd;

  void start(ByteBuffer buffer, int offset, int captured, int original) {
    this.buffer = buffer;
    at = offset;
    capturedEnd = offset + captured;
    wireEnd = (long) offset + Math.max(captured, Math.min(original, MAX_PACKET_BYTES));
  }

  boolean has(int bytes) {
    return capturedEnd - at >= bytes;
  }

  void skip(int bytes) {
    at += bytes;
  }

  /**
   * Applies a header's length, which cuts off Ethernet padding. A length beyond the capture is
   * believed, since a switch that truncates what it mirrors leaves no other trace.
   */
  void limit(int bytes) {
    wireEnd = (long) at + bytes;
    capturedEnd = (int) Math.min(capturedEnd, wireEnd);
  }

  int missing() {
    return (int) (wireEnd - Math.max(at, capturedEnd));
  }

  int u8(int offset) {
    return buffer.get(at + offset) & 0xff;
  }

  int u16(int offset) {
    return buffer.getChar(at + offset);
  }

  int i32(int offset) {
    return buffer.getInt(at + offset);
  }

  long i64(int offset) {
    return buffer.getLong(at + offset);
  }

  byte[] rest() {
    byte[] copy = new byte[capturedEnd - at];
    buffer.get(at, copy);
    return copy;
  }

  /** Makes the rest the segment's payload. Returns false if the headers overran the packet. */
  boolean payloadTo(Segment segment) {
    if (segment.buffer != buffer) {
      segment.buffer = buffer;
    }
    segment.from = Math.min(at, capturedEnd);
    segment.to = capturedEnd;
    segment.missing = missing();
    return segment.missing >= 0;
  }
}
