package org.soundtoll.protocol.mime;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import org.soundtoll.protocol.content.Feed;

/** The framing of SMTP's DATA and POP3's replies: a lone dot ends it, and a leading dot is shed. */
public final class DotStuffed {
  private enum State {
    LINE_START,
    IN_LINE,
    DOT,
    DOT_RETURN,
    ENDED
  }

  private final Feed message;
  private State state = State.LINE_START;

  public DotStuffed(Feed message) {
    this.message = message;
  }

  /** Whether the last line has been read. The caller ends the message. */
  public boolean ended() {
    return state == State.ENDED;
  }

  /** Returns the index after the bytes that it took. */
  public int read(ByteBuf bytes, int from, int to) {
    int at = from;
    while (at < to && state != State.ENDED) {
      byte value = bytes.getByte(at);
      State after =
          switch (state) {
            case LINE_START -> value == '.' ? State.DOT : State.IN_LINE;
            case DOT ->
                value == '\n' ? State.ENDED : value == '\r' ? State.DOT_RETURN : State.IN_LINE;
            case DOT_RETURN -> value == '\n' ? State.ENDED : State.IN_LINE;
            default -> State.IN_LINE;
          };
      if (after == State.IN_LINE) {
        at = passLines(bytes, at, to);
      } else {
        state = after;
        at++;
      }
    }
    return at;
  }

  public void gap(long length, boolean delivered) {
    // Clients send the last line in a packet of its own, so it may be what follows.
    state = State.LINE_START;
    message.gap(length, delivered);
  }

  private int passLines(ByteBuf bytes, int from, int to) {
    if (state == State.DOT_RETURN) {
      message.data(Unpooled.wrappedBuffer(new byte[] {'\r'}), 0, 1);
    }
    int feed = bytes.indexOf(from, to, (byte) '\n');
    while (feed >= 0 && feed + 1 < to && bytes.getByte(feed + 1) != '.') {
      feed = bytes.indexOf(feed + 1, to, (byte) '\n');
    }
    int end = feed < 0 ? to : feed + 1;
    state = feed < 0 ? State.IN_LINE : State.LINE_START;
    message.data(bytes, from, end);
    return end;
  }
}
