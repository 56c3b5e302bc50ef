package org.soundtoll.protocol.mime;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.Arrays;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.content.Feed;
import org.soundtoll.protocol.core.Account;

/**
 * Decodes Base64, through gaps too. Encoders make all lines equally long, so a gap's length tells
 * how many characters it took. With lines of 76 and CRLF, 100 bytes lost at column 10 end at column
 * 32 of the next line, and held 98 characters. Decoding goes on at that next line's end.
 */
final class Base64Decoder implements Body {
  private static final int BUFFER_BYTES = 4096;

  /** Output overwrites input in one buffer, and may be this far ahead at first. */
  private static final int LEAD_BYTES = 4;

  private static final int USUAL_LINE_CHARS = 76;
  private static final int LONGEST_LINE_CHARS = 998;
  private static final byte[] VALUES = new byte[256];

  static {
    Arrays.fill(VALUES, (byte) -1);
    String alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (int i = 0; i < alphabet.length(); i++) {
      VALUES[alphabet.charAt(i)] = (byte) i;
    }
  }

  private final byte[] buffer = new byte[BUFFER_BYTES];
  private final ByteBuf view = Unpooled.wrappedBuffer(buffer);
  private final Account account;
  private final Feed next;
  private int bits;

  /** Characters of the current group of four that have been read. */
  private int phase;

  /** Characters to drop after a gap, up to the next whole group. */
  private int dropped;

  /** Bytes on the wire since the last line break. */
  private long column;

  private int lineChars = USUAL_LINE_CHARS;
  private int lineBytes = USUAL_LINE_CHARS + 2;
  private boolean afterReturn;

  /** Bytes lost or dropped since a gap began, or 0 when decoding. */
  private long skippedBytes;

  private boolean delivered;

  Base64Decoder(Account account, Body next) {
    this.account = account;
    this.next = new Feed(next);
    account.charge(BUFFER_BYTES);
  }

  static boolean isDigit(char c) {
    return c < VALUES.length && VALUES[c] >= 0;
  }

  @Override
  public boolean data(ByteBuf bytes, int from, int to) {
    int at = skippedBytes > 0 ? resume(bytes, from, to) : from;
    while (at < to && next.wanted()) {
      int length = Math.min(to - at, BUFFER_BYTES - LEAD_BYTES);
      bytes.getBytes(at, buffer, LEAD_BYTES, length);
      at += length;
      next.data(view, 0, decode(LEAD_BYTES + length));
    }
    if (!next.wanted()) {
      end(false);
    }
    return next.wanted();
  }

  @Override
  public boolean gap(long length, boolean delivered) {
    this.delivered = delivered && (skippedBytes == 0 || this.delivered);
    skippedBytes += length;
    return true;
  }

  @Override
  public void end(boolean complete) {
    if (skippedBytes > 0) {
      passGap(skippedBytes * lineChars / lineBytes, true);
    }
    next.end(complete);
    account.charge(-BUFFER_BYTES);
  }

  private int resume(ByteBuf bytes, int from, int to) {
    if (column > LONGEST_LINE_CHARS) {
      column += skippedBytes;
      passGap(skippedBytes, false);
      return from;
    }
    int feed = bytes.indexOf(from, to, (byte) '\n');
    int end = feed < 0 ? to : feed + 1;
    skippedBytes += end - from;
    if (feed >= 0) {
      long span = column + skippedBytes;
      long chars = Math.round((double) span / lineBytes) * lineChars - Math.min(column, lineChars);
      column = 0;
      passGap(Math.max(chars, 1), span % lineBytes != 0);
    }
    return end;
  }

  /** Without an exact count, the best guess is that a group starts here. */
  private void passGap(long chars, boolean guessed) {
    // A group's first character yields no byte, and each of the others one.
    long total = phase - dropped + chars;
    long groups = Math.ceilDiv(total, 4);
    next.gap(Math.max(1, groups * 3 - Math.max(0, phase - 1)), delivered);
    dropped = guessed ? 0 : (int) (groups * 4 - total);
    phase = 0;
    skippedBytes = 0;
  }

  private int decode(int end) {
    int out = 0;
    long lineStart = LEAD_BYTES - column;
    for (int in = LEAD_BYTES; in < end; in++) {
      int c = buffer[in] & 0xff;
      int value = VALUES[c];
      if (value < 0) {
        if (c == '\n') {
          measureLine(in + 1 - lineStart);
          lineStart = in + 1L;
        } else if (c == '=') {
          phase = 0;
        }
        afterReturn = c == '\r';
      } else if (dropped > 0) {
        dropped--;
      } else {
        bits = bits << 6 | value;
        if (phase > 0) {
          buffer[out++] = (byte) (bits >> 6 - 2 * phase);
        }
        phase = phase + 1 & 3;
      }
    }
    column = end - lineStart;
    return out;
  }

  private void measureLine(long bytes) {
    if (bytes > 8 && bytes <= LONGEST_LINE_CHARS + 2) {
      lineBytes = (int) bytes;
      lineChars = lineBytes - (afterReturn ? 2 : 1);
    }
  }
}
