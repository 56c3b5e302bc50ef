package org.soundtoll.protocol.stream;

import io.netty.buffer.ByteBuf;
import org.soundtoll.protocol.content.Feed;
import org.soundtoll.protocol.content.Origin;
import org.soundtoll.protocol.content.Site;

/** Takes all that the first side to speak sends as one object, which ends with its FIN. */
public class RawParser extends FlowParser {
  private final Conversation flow;
  private final Feed object = new Feed();

  public RawParser(Conversation flow, Site site) {
    this.flow = flow;
    object.start(new Origin(site).open());
  }

  @Override
  protected final int data(Side sender, ByteBuf bytes, int from, int to) {
    if (sender != Side.CLIENT || !object.data(bytes, from, to)) {
      flow.skip(sender, Integer.MAX_VALUE);
    }
    return to;
  }

  @Override
  protected final void gap(Side sender, long length, boolean delivered) {
    if (sender == Side.CLIENT) {
      object.gap(length, delivered);
    }
  }

  @Override
  protected final void finished(Side sender) {
    if (sender == Side.CLIENT) {
      end(true);
    }
  }

  @Override
  protected final void close() {
    end(false);
  }

  /** May be called twice. */
  protected void end(boolean whole) {
    object.end(whole);
  }
}
