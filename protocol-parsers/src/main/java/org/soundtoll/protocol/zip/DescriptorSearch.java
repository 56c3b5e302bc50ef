package org.soundtoll.protocol.zip;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import org.soundtoll.protocol.content.Feed;

/**
 * Finds the end of a stored member that was written without its length: a data descriptor's
 * signature, a checksum, and a length equal to that of what came before.
 */
final class DescriptorSearch {
  private static final String SIGNATURE = "PK\007\010";
  private static final int LENGTH_OFFSET = 8;
  private static final int CHECKED_BYTES = 12;

  private final byte[] candidate = new byte[CHECKED_BYTES];
  private final ByteBuf view = Unpooled.wrappedBuffer(candidate);
  private final Feed member;
  private int held;
  private long length;

  DescriptorSearch(Feed member) {
    this.member = member;
  }

  boolean found() {
    return held == CHECKED_BYTES;
  }

  /** Returns the index after the bytes that it took. */
  int read(ByteBuf bytes, int from, int to) {
    int at = from;
    while (at < to && !found()) {
      if (held == 0) {
        int start = nextCandidate(bytes, at, to);
        pass(bytes, at, start);
        at = start;
      }
      if (at < to) {
        candidate[held++] = bytes.getByte(at++);
        while (!isPlausible()) {
          pass(view, 0, 1);
          System.arraycopy(candidate, 1, candidate, 0, --held);
        }
      }
    }
    return at;
  }

  void gap(long lost, boolean delivered) {
    pass(view, 0, held);
    held = 0;
    member.gap(lost, delivered);
    length += lost;
  }

  private static int nextCandidate(ByteBuf bytes, int from, int to) {
    int at = bytes.indexOf(from, to, (byte) 'P');
    while (at >= 0 && at + 1 < to && bytes.getByte(at + 1) != 'K') {
      at = bytes.indexOf(at + 1, to, (byte) 'P');
    }
    return at < 0 ? to : at;
  }

  private boolean isPlausible() {
    for (int i = 0; i < held; i++) {
      if (i < SIGNATURE.length() && candidate[i] != SIGNATURE.charAt(i)
          || i >= LENGTH_OFFSET && candidate[i] != (byte) (length >> 8 * (i - LENGTH_OFFSET))) {
        return false;
      }
    }
    return true;
  }

  private void pass(ByteBuf bytes, int from, int to) {
    member.data(bytes, from, to);
    length += to - from;
  }
}
