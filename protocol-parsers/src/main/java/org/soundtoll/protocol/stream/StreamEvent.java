package org.soundtoll.protocol.stream;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;

/** The message that goes down a flow's pipeline. It is used again, so a packet allocates none. */
final class StreamEvent {
  enum Kind {
    DATA,
    GAP,
    FINISHED,
    CLOSE
  }

  Kind kind = Kind.CLOSE;
  Side sender = Side.CLIENT;
  ByteBuf bytes = Unpooled.EMPTY_BUFFER;
  int from;
  int to;
  long gapLength;
  boolean delivered;
}
