package org.soundtoll.protocol.mime;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.content.Feed;

/** Decodes quoted-printable. An equals sign that starts nothing valid stands for itself. */
final class QuotedPrintableDecoder implements Body {
  private static final int BUFFER_BYTES = 1024;

  private enum State {
    TEXT,
    EQUALS,
    DIGIT,
    /** Between an equals sign and the line feed of a soft break. */
    BREAK
  }

  private final byte[] buffer = new byte[BUFFER_BYTES];
  private final ByteBuf view = Unpooled.wrappedBuffer(buffer);
  private final Feed next;
  private State state = State.TEXT;
  private int length;
  private byte firstDigit;
  private long encodedBytes = 1;
  private long decodedBytes = 1;

  QuotedPrintableDecoder(Body next) {
    this.next = new Feed(next);
  }

  @Override
  public boolean data(ByteBuf bytes, int from, int to) {
    for (int at = from; at < to; at++) {
      decode(bytes.getByte(at));
      if (length > BUFFER_BYTES - 3 && !flush()) {
        return false;
      }
    }
    encodedBytes += to - from;
    return flush();
  }

  /** How many bytes the gap held can only be estimated, from the share so far. */
  @Override
  public boolean gap(long lost, boolean delivered) {
    state = State.TEXT;
    return next.gap(
        Math.max(1, Math.round((double) lost * decodedBytes / encodedBytes)), delivered);
  }

  @Override
  public void end(boolean complete) {
    next.end(complete);
  }

  private void decode(byte value) {
    int digit = Character.digit(value, 16);
    boolean space = value == '\r' || value == ' ' || value == '\t';
    State before = state;
    state = State.TEXT;
    if (before == State.DIGIT && digit >= 0) {
      buffer[length++] = (byte) (Character.digit(firstDigit, 16) << 4 | digit);
    } else if (before == State.EQUALS && digit >= 0) {
      firstDigit = value;
      state = State.DIGIT;
    } else if ((before == State.EQUALS || before == State.BREAK) && (space || value == '\n')) {
      state = space ? State.BREAK : State.TEXT;
    } else {
      if (before != State.TEXT) {
        buffer[length++] = '=';
      }
      if (before == State.DIGIT) {
        buffer[length++] = firstDigit;
      }
      if (value == '=') {
        state = State.EQUALS;
      } else {
        buffer[length++] = value;
      }
    }
  }

  private boolean flush() {
    int decoded = length;
    length = 0;
    decodedBytes += decoded;
    return next.data(view, 0, decoded);
  }
}
