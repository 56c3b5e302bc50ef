package org.soundtoll.protocol.content;

import io.netty.buffer.ByteBuf;

/** Holds the current body of a parser, and forgets it once it ends or wants no more. */
public final class Feed implements Body {
  private Body body = NONE;

  public Feed() {}

  public Feed(Body body) {
    this.body = body;
  }

  /** Starts the next body. One that is still open is cut off. */
  public void start(Body next) {
    end(false);
    body = next;
  }

  public boolean wanted() {
    return body != NONE;
  }

  /** Gives up the body without ending it. */
  public Body detach() {
    Body detached = body;
    body = NONE;
    return detached;
  }

  @Override
  public boolean data(ByteBuf bytes, int from, int to) {
    if (from < to && !body.data(bytes, from, to)) {
      body = NONE;
    }
    return wanted();
  }

  @Override
  public boolean gap(long length, boolean delivered) {
    if (length > 0 && !body.gap(length, delivered)) {
      body = NONE;
    }
    return wanted();
  }

  @Override
  public void end(boolean complete) {
    detach().end(complete);
  }
}
