package org.soundtoll.protocol.ftp;

import io.netty.buffer.ByteBuf;
import org.soundtoll.protocol.Carrier;
import org.soundtoll.protocol.content.Feed;
import org.soundtoll.protocol.content.Origin;
import org.soundtoll.protocol.content.Site;
import org.soundtoll.protocol.content.Verdict;
import org.soundtoll.protocol.join.ObjectKey;
import org.soundtoll.protocol.join.ObjectName;
import org.soundtoll.protocol.stream.Conversation;
import org.soundtoll.protocol.stream.FlowParser;
import org.soundtoll.protocol.stream.Side;

/** A data connection in stream mode: one file or listing, from the side that speaks first. */
final class FtpDataParser extends FlowParser {
  private static final long UNKNOWN_SIZE = -1;
  private static final long MAX_FILE_BYTES = 1L << 50;

  private final Conversation flow;
  private final Channel channel;
  private final Verdict verdict = new Verdict();
  private final Feed file = new Feed();
  private boolean ended;

  FtpDataParser(Conversation flow, Channel channel) {
    this.flow = flow;
    this.channel = channel;
    Site site = flow.site(Side.CLIENT, Carrier.FTP, verdict);
    Origin origin = new Origin(site);
    ObjectKey name = channel.download;
    long offset = Math.min(channel.offset, MAX_FILE_BYTES);
    if (name == null) {
      file.start(origin.open());
      file.gap(offset, false);
    } else if (offset == 0) {
      file.start(
          flow.joiner().resumable(origin, origin.open(), () -> ObjectName.of(name), UNKNOWN_SIZE));
    } else {
      file.start(
          flow.joiner()
              .range(
                  site, ObjectName.of(name), offset, MAX_FILE_BYTES, UNKNOWN_SIZE, Origin::open));
    }
  }

  @Override
  protected int data(Side sender, ByteBuf bytes, int from, int to) {
    if (sender != Side.CLIENT || !file.data(bytes, from, to)) {
      flow.skip(sender, Integer.MAX_VALUE);
    }
    return to;
  }

  @Override
  protected void gap(Side sender, long length, boolean delivered) {
    if (sender == Side.CLIENT) {
      file.gap(length, delivered);
    }
  }

  @Override
  protected void finished(Side sender) {
    if (sender == Side.CLIENT) {
      end(true);
    }
  }

  @Override
  protected void close() {
    end(false);
  }

  private void end(boolean whole) {
    if (ended) {
      return;
    }
    ended = true;
    file.end(whole && !channel.failed);
    if (channel.upload) {
      // The server's answer comes on the control connection, after this one has closed.
      flow.whenQuiet(() -> verdict.decide(!channel.failed));
    } else {
      verdict.decide(true);
    }
  }
}
