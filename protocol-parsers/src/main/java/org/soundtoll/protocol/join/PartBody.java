package org.soundtoll.protocol.join;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.Transfer;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.content.Site;
import org.soundtoll.protocol.core.Sequencer;

/** The event loop's end of a part. It passes each call through the sequencer to the joiner. */
final class PartBody implements Body {
  private final Joiner joiner;
  private final Site site;
  private final Sequencer sequencer;
  private final long maxLength;
  private final long mark;
  private long length;

  /** Belongs to the sequencer. */
  private @Nullable Part part;

  /** A loop may learn this late, which costs it copies and changes no result. */
  private volatile boolean wanted = true;

  PartBody(Joiner joiner, Site site, long maxLength, Function<Transfer, Part> opener) {
    this.joiner = joiner;
    this.site = site;
    this.sequencer = site.loop().sequencer();
    this.maxLength = maxLength;
    this.mark = site.mark();
    Transfer transfer = site.describe();
    sequencer.inOrder(() -> part = opener.apply(transfer));
    post(_ -> {});
  }

  @Override
  public boolean data(ByteBuf bytes, int from, int to) {
    long offset = length;
    int taken = (int) advance(to - from);
    if (wanted && taken > 0 && sequencer.defers()) {
      byte[] copy = new byte[taken];
      bytes.getBytes(from, copy);
      post(open -> open.data(offset, Unpooled.wrappedBuffer(copy), 0, taken));
    } else if (wanted && taken > 0) {
      post(open -> open.data(offset, bytes, from, from + taken));
    }
    return wanted;
  }

  @Override
  public boolean gap(long lost, boolean delivered) {
    long offset = length;
    long taken = advance(lost);
    if (delivered && taken > 0) {
      post(open -> open.lost(offset, taken));
    }
    return wanted;
  }

  @Override
  public void end(boolean complete) {
    long size = length;
    post(open -> open.end(size, complete));
    site.settle(
        mark,
        size,
        complete,
        end ->
            post(
                open -> {
                  open.object.partSettled(end);
                  open.settled(size, end);
                }));
  }

  private long advance(long bytes) {
    long taken = Math.min(bytes, maxLength - length);
    if (wanted && length < Site.CARRYING_BYTES && length + taken >= Site.CARRYING_BYTES) {
      site.carrying();
    }
    length += taken;
    return taken;
  }

  private void post(Consumer<Part> step) {
    sequencer.inOrder(
        () -> {
          Part open = part;
          if (open != null && open.object.isOpen()) {
            joiner.change(open.object, () -> step.accept(open));
          }
          wanted = open != null && open.object.isOpen();
        });
  }
}
