package org.soundtoll.protocol.pop3;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.Carrier;
import org.soundtoll.protocol.content.Feed;
import org.soundtoll.protocol.content.Origin;
import org.soundtoll.protocol.content.Verdict;
import org.soundtoll.protocol.core.Text;
import org.soundtoll.protocol.mime.DotStuffed;
import org.soundtoll.protocol.mime.Mime;
import org.soundtoll.protocol.stream.Conversation;
import org.soundtoll.protocol.stream.LineParser;
import org.soundtoll.protocol.stream.Side;

/**
 * Takes a reply for a message when a header follows its status line. That needs no pairing with
 * commands, so it holds under pipelining, under loss, and with only the server's side visible.
 */
final class Pop3Parser extends LineParser {
  private static final Pattern HEADER = Pattern.compile("[A-Za-z][\\w-]*:|From ");

  private final Feed message = new Feed();
  private @Nullable DotStuffed dotted;
  private boolean afterStatus;
  private boolean tlsAskedFor;
  private boolean lost;

  /** The last command was TOP, which fetches only the start of a message. */
  private boolean preview;

  Pop3Parser(Conversation flow) {
    super(flow);
  }

  @Override
  protected int data(Side sender, ByteBuf bytes, int from, int to) {
    if (sender == Side.CLIENT || dotted == null) {
      return readLine(sender, bytes, from, to);
    }
    if (lost && Text.startsWith(bytes, from, to, "+OK ")) {
      endMessage(false); // The gap took the dot.
      return from;
    }
    int end = dotted.read(bytes, from, to);
    if (dotted.ended()) {
      endMessage(!preview);
    }
    return end;
  }

  @Override
  protected void gap(Side sender, long length, boolean delivered) {
    dropLine(sender);
    if (sender == Side.SERVER) {
      (dotted != null ? dotted : startMessage()).gap(length, delivered);
      lost = true;
    }
  }

  @Override
  protected void close() {
    message.end(false);
  }

  @Override
  protected void command(String line) {
    tlsAskedFor = Text.startsWith(line, "STLS");
    if (tlsAskedFor) {
      startTlsUnlessAnswered();
    } else if (dotted == null) {
      preview = Text.startsWith(line, "TOP ");
    }
  }

  @Override
  protected void reply(String line) {
    boolean positive = line.startsWith("+OK");
    if (afterStatus && HEADER.matcher(line).lookingAt()) {
      byte[] first = line.concat("\r\n").getBytes(StandardCharsets.ISO_8859_1);
      startMessage().read(Unpooled.wrappedBuffer(first), 0, first.length);
    } else if (positive && tlsAskedFor) {
      flow.encrypted();
    }
    afterStatus = positive;
  }

  private DotStuffed startMessage() {
    message.start(Mime.message(new Origin(flow.site(Side.SERVER, Carrier.POP3, Verdict.ACCEPTED))));
    dotted = new DotStuffed(message);
    return dotted;
  }

  private void endMessage(boolean complete) {
    dotted = null;
    lost = false;
    preview = false;
    message.end(complete);
  }
}
