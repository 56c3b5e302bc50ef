package org.soundtoll.protocol.content;

import io.netty.buffer.ByteBuf;

/** Gives the same bytes to two bodies, for as long as either wants them. */
public final class Tee implements Body {
  private final Feed first;
  private final Feed second;

  public Tee(Body first, Body second) {
    this.first = new Feed(first);
    this.second = new Feed(second);
  }

  @Override
  public boolean data(ByteBuf bytes, int from, int to) {
    return first.data(bytes, from, to) | second.data(bytes, from, to);
  }

  @Override
  public boolean gap(long length, boolean delivered) {
    return first.gap(length, delivered) | second.gap(length, delivered);
  }

  @Override
  public void end(boolean complete) {
    first.end(complete);
    second.end(complete);
  }
}
