package org.soundtoll.protocol.content;

import io.netty.buffer.ByteBuf;

/**
 * A stage that an object's bytes pass, in order. One that returns false has let go of all that it
 * held, and gets no further call; {@link Feed} keeps that rule for its user.
 */
public interface Body {
  /** Wants nothing. */
  Body NONE =
      new Body() {
        @Override
        public boolean data(ByteBuf bytes, int from, int to) {
          return false;
        }

        @Override
        public boolean gap(long length, boolean delivered) {
          return false;
        }

        @Override
        public void end(boolean complete) {}
      };

  /** The buffer is lent, and its own indexes mean nothing. The range is never empty. */
  boolean data(ByteBuf bytes, int from, int to);

  /** See {@link org.soundtoll.protocol.TransferSink#gap}. */
  boolean gap(long length, boolean delivered);

  /**
   * No more bytes follow.
   *
   * @param complete the object came to its proper end, with or without gaps on the way
   */
  void end(boolean complete);
}
