package org.soundtoll.protocol.stream;

import io.netty.buffer.ByteBuf;
import org.soundtoll.protocol.Carrier;
import org.soundtoll.protocol.content.Feed;
import org.soundtoll.protocol.content.Origin;
import org.soundtoll.protocol.content.Verdict;
import org.soundtoll.protocol.core.Text;

/**
 * A flow whose first bytes the mirror lost, and with them the protocol's name. What follows is one
 * object, until the other side speaks or an HTTP response starts. Then the flow is recognised anew.
 */
public final class HeadlessParser extends FlowParser {
  private static final String RESPONSE = "HTTP/1.";
  private static final int STATUS_AT = "HTTP/1.1 ".length();

  private final Conversation flow;
  private final Verdict verdict = new Verdict();
  private final Feed object = new Feed();

  /** The side that is speaking counts as the client. */
  public HeadlessParser(Conversation flow) {
    this.flow = flow;
    object.start(new Origin(flow.site(Side.CLIENT, Carrier.UNKNOWN, verdict)).open());
  }

  @Override
  protected int data(Side sender, ByteBuf bytes, int from, int to) {
    boolean response = Text.startsWith(bytes, from, to, RESPONSE);
    if (sender == Side.SERVER || response) {
      if (sender == Side.SERVER && response && to - from > STATUS_AT) {
        verdict.decide(bytes.getByte(from + STATUS_AT) < '4');
      }
      flow.recogniseAgain();
      return from;
    }
    if (!object.data(bytes, from, to)) {
      flow.recogniseAgain();
    }
    return to;
  }

  @Override
  protected void gap(Side sender, long length, boolean delivered) {
    if (sender == Side.CLIENT) {
      object.gap(length, delivered);
    }
  }

  @Override
  protected void finished(Side sender) {
    if (sender == Side.CLIENT) {
      object.end(true);
    }
  }

  @Override
  protected void close() {
    object.end(false);
    verdict.decide(true);
  }
}
