package org.soundtoll.protocol.join;

import io.netty.buffer.ByteBuf;
import java.util.function.Supplier;
import org.soundtoll.protocol.Transfer;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.content.Origin;
import org.soundtoll.protocol.content.Site;

/**
 * A plain download, which stays on its own loop. Only if it breaks off while its sink still wants
 * it does it move to the joiner, where ranges may complete it.
 */
final class Resumable implements Body {
  /** By now a sink has turned down what is not audio, so a flood of stubs joins nothing. */
  private static final int MIN_BYTES = 12 << 10;

  private final Joiner joiner;
  private final Origin origin;
  private final Body body;
  private final Supplier<ObjectName> naming;
  private final long totalBytes;
  private final long mark;
  private long length;

  Resumable(Joiner joiner, Origin origin, Body body, Supplier<ObjectName> naming, long totalBytes) {
    this.joiner = joiner;
    this.origin = origin;
    this.body = body;
    this.naming = naming;
    this.totalBytes = totalBytes;
    this.mark = origin.site().mark();
  }

  @Override
  public boolean data(ByteBuf bytes, int from, int to) {
    length += to - from;
    return body.data(bytes, from, to);
  }

  @Override
  public boolean gap(long lost, boolean delivered) {
    length += lost;
    return body.gap(lost, delivered);
  }

  @Override
  public void end(boolean complete) {
    if (complete || length < MIN_BYTES) {
      body.end(complete);
      return;
    }
    Site site = origin.site();
    Transfer transfer = site.describe();
    ObjectName name = naming.get();
    origin.detach();
    site.settle(
        mark,
        length,
        false,
        end ->
            site.loop()
                .sequencer()
                .inOrder(
                    () -> joiner.adopt(name, transfer, totalBytes, origin, body, length, end)));
  }
}
