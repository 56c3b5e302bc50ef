package org.soundtoll.protocol.ftp;

import org.soundtoll.protocol.Carrier;
import org.soundtoll.protocol.content.Verdict;
import org.soundtoll.protocol.stream.Conversation;
import org.soundtoll.protocol.stream.RawParser;
import org.soundtoll.protocol.stream.Side;

/** A data connection in stream mode: one file or listing. */
final class FtpDataParser extends RawParser {
  private final Conversation flow;
  private final Channel channel;
  private final Verdict verdict;
  private boolean ended;

  FtpDataParser(Conversation flow, Channel channel, Verdict verdict) {
    super(flow, flow.site(Side.CLIENT, Carrier.FTP, verdict));
    this.flow = flow;
    this.channel = channel;
    this.verdict = verdict;
    gap(Side.CLIENT, channel.offset, false);
  }

  @Override
  protected void end(boolean whole) {
    if (ended) {
      return;
    }
    ended = true;
    super.end(whole && !channel.failed);
    if (channel.upload) {
      // The server's answer comes on the control connection, after this one has closed.
      flow.whenQuiet(() -> verdict.decide(!channel.failed));
    } else {
      verdict.decide(true);
    }
  }
}
