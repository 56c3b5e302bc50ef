package org.soundtoll.protocol.stream;

import io.netty.buffer.ByteBuf;
import org.soundtoll.protocol.core.Lines;

/** A parser for a protocol of commands and replies in lines, with content between some. */
public abstract class LineParser extends FlowParser {
  protected final Conversation flow;
  private final Lines commands;
  private final Lines replies;

  protected LineParser(Conversation flow) {
    this.flow = flow;
    this.commands = new Lines(flow);
    this.replies = new Lines(flow);
  }

  protected abstract void command(String line);

  protected abstract void reply(String line);

  /** Reads up to the end of a line, and returns the index after what it read. */
  protected final int readLine(Side sender, ByteBuf bytes, int from, int to) {
    Lines lines = sender == Side.CLIENT ? commands : replies;
    int end = lines.read(bytes, from, to);
    String line = lines.take();
    if (line != null && sender == Side.CLIENT) {
      command(line);
    } else if (line != null) {
      reply(line);
    }
    return end;
  }

  /** Forgets the start of a line that a gap broke. */
  protected final void dropLine(Side sender) {
    (sender == Side.CLIENT ? commands : replies).clear();
  }

  /** Leaves the flow alone once TLS is agreed on, or asked for with no reply to be seen. */
  protected final void startTlsUnlessAnswered() {
    if (!flow.sees(Side.SERVER)) {
      flow.encrypted();
    }
  }
}
