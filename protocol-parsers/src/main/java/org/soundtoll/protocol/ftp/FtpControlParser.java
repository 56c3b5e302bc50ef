package org.soundtoll.protocol.ftp;

import io.netty.buffer.ByteBuf;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.soundtoll.protocol.core.Hashes;
import org.soundtoll.protocol.core.Text;
import org.soundtoll.protocol.join.ObjectKey;
import org.soundtoll.protocol.stream.Conversation;
import org.soundtoll.protocol.stream.LineParser;
import org.soundtoll.protocol.stream.Side;

/** Follows a control connection for the ports of its data connections, and how they fared. */
final class FtpControlParser extends LineParser {
  /** The end of h1,h2,h3,h4,p1,p2 in PORT and 227, or of |port| in EPRT and 229. */
  private static final Pattern PORT =
      Pattern.compile(",\\s?(\\d{1,3}),\\s?(\\d{1,3})\\D{0,16}$|\\|(\\d{1,5})\\|\\D{0,16}$");

  private final Ftp ftp;
  private volatile Channel channel = new Channel(-1);
  private volatile boolean mayMissAnnouncements;

  /** A hash of the way to the working directory. */
  private long folder;

  private long restartOffset;
  private boolean transferring;

  FtpControlParser(Conversation flow, Ftp ftp) {
    super(flow);
    this.ftp = ftp;
  }

  Channel channel() {
    return channel;
  }

  /** True after a gap, or with one side unseen. Any flow that is nothing else then counts. */
  boolean mayMissAnnouncements() {
    return mayMissAnnouncements;
  }

  @Override
  protected int data(Side sender, ByteBuf bytes, int from, int to) {
    if (!flow.sees(sender.other())) {
      mayMissAnnouncements = true;
    }
    return readLine(sender, bytes, from, to);
  }

  @Override
  protected void gap(Side sender, long length, boolean delivered) {
    dropLine(sender);
    mayMissAnnouncements = true;
  }

  @Override
  protected void close() {
    ftp.forget(flow.hostPair(), this);
  }

  @Override
  protected void command(String line) {
    String verb = Text.firstWord(line).toUpperCase(Locale.ROOT);
    switch (verb) {
      case "PORT", "EPRT" -> announce(line);
      case "AUTH" -> startTlsUnlessAnswered();
      case "CWD", "CDUP" -> folder = Hashes.mix(folder, line.hashCode());
      case "REST" -> restartOffset = Math.max(0, Text.number(line, "REST ".length()));
      case "RETR", "STOR", "STOU", "APPE" -> {
        channel.upload = !verb.equals("RETR");
        channel.download =
            channel.upload
                ? null
                : ObjectKey.of(
                    flow.receiver(Side.CLIENT), flow.receiver(Side.SERVER), folder, line);
        channel.offset = restartOffset;
        restartOffset = 0;
        transferring = true;
      }
      default -> {}
    }
  }

  @Override
  protected void reply(String line) {
    long code = line.startsWith(" ", 3) ? Text.number(line, 0) : -1;
    if (code == 227 || code == 229) {
      announce(line);
    } else if (line.startsWith("+OK")) {
      flow.recogniseAgain(); // POP3 has USER too, and the mirror lost its greeting.
    } else if (code == 234) {
      flow.encrypted();
    } else if (code == 125 || code == 150) {
      transferring = true;
    } else if (transferring && code >= 200) {
      transferring = false;
      channel.failed = code >= 400;
    }
  }

  private void announce(String line) {
    Matcher port = PORT.matcher(line);
    if (port.find()) {
      channel =
          new Channel(
              port.group(3) != null
                  ? Integer.parseInt(port.group(3))
                  : Integer.parseInt(port.group(1)) << 8 | Integer.parseInt(port.group(2)));
    }
  }
}
