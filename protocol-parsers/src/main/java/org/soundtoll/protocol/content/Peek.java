package org.soundtoll.protocol.content;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import org.jspecify.annotations.Nullable;

/** Chooses an object's next stage by its first bytes, however those were cut into packets. */
public final class Peek implements Body {
  /** Makes the choice. */
  public interface Chooser {
    /**
     * The range is as long as was asked for, unless the object ends or breaks off sooner.
     *
     * @param afterGap the true first bytes were lost
     */
    Body choose(ByteBuf bytes, int from, int to, boolean afterGap);
  }

  private final Feed next = new Feed();
  private final int headBytes;
  private @Nullable Chooser chooser;
  private ByteBuf head = Unpooled.EMPTY_BUFFER;
  private long lostBytes;
  private long undeliveredBytes;

  public Peek(int headBytes, Chooser chooser) {
    this.headBytes = headBytes;
    this.chooser = chooser;
  }

  @Override
  public boolean data(ByteBuf bytes, int from, int to) {
    if (chooser == null) {
      return next.data(bytes, from, to);
    }
    if (!head.isReadable() && to - from >= headBytes) {
      choose(bytes, from, from + headBytes);
      return next.data(bytes, from, to);
    }
    if (!head.isReadable()) {
      head = Unpooled.wrappedBuffer(new byte[headBytes]).clear();
    }
    int taken = Math.min(to - from, head.writableBytes());
    head.writeBytes(bytes, from, taken);
    if (head.isWritable()) {
      return true;
    }
    flush();
    return next.data(bytes, from + taken, to);
  }

  @Override
  public boolean gap(long length, boolean delivered) {
    if (chooser != null && !head.isReadable()) {
      lostBytes += delivered ? length : 0;
      undeliveredBytes += delivered ? 0 : length;
      return true;
    }
    flush();
    return next.gap(length, delivered);
  }

  @Override
  public void end(boolean complete) {
    if (head.isReadable() || lostBytes + undeliveredBytes > 0) {
      flush();
    }
    next.end(complete);
  }

  private void flush() {
    ByteBuf gathered = head;
    int length = gathered.writerIndex();
    head = Unpooled.EMPTY_BUFFER;
    choose(gathered, 0, length);
    next.data(gathered, 0, length);
  }

  private void choose(ByteBuf bytes, int from, int to) {
    Chooser once = chooser;
    chooser = null;
    if (once != null) {
      next.start(once.choose(bytes, from, to, lostBytes + undeliveredBytes > 0));
      next.gap(undeliveredBytes, false);
      next.gap(lostBytes, true);
    }
  }
}
