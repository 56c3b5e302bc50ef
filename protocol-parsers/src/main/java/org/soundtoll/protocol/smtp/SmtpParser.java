package org.soundtoll.protocol.smtp;

import io.netty.buffer.ByteBuf;
import java.util.ArrayDeque;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.Carrier;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.content.Feed;
import org.soundtoll.protocol.content.Origin;
import org.soundtoll.protocol.core.Text;
import org.soundtoll.protocol.mime.DotStuffed;
import org.soundtoll.protocol.mime.Mime;
import org.soundtoll.protocol.stream.Conversation;
import org.soundtoll.protocol.stream.LineParser;
import org.soundtoll.protocol.stream.Side;

/** Pairs each reply with its command, however many are pipelined, and reads DATA and BDAT. */
final class SmtpParser extends LineParser {
  private static final int MAX_ADDRESS_CHARS = 320;
  private static final int RECIPIENT_BYTES = 400;
  private static final int COMMAND_BYTES = 32;

  private static final int VERB_CHARS = 4;
  private static final Set<String> VERBS_AFTER_RECIPIENTS =
      Set.of("RCPT", "DATA", "BDAT", "RSET", "NOOP", "QUIT", "MAIL");

  private enum Kind {
    RECIPIENT,
    DATA,
    CHUNK,
    END_OF_MESSAGE,
    STARTTLS,
    OTHER
  }

  private record Command(Kind kind, Envelope envelope, String address) {}

  private final ArrayDeque<Command> unanswered = new ArrayDeque<>();
  private final Feed message = new Feed();
  private Envelope envelope = new Envelope();
  private @Nullable DotStuffed dotted;
  private long chunkBytes;
  private boolean chunking;
  private boolean lastChunk;
  private boolean lmtp;

  /** The mirror lost a BDAT command, so what follows is message up to the next one. */
  private boolean chunkLost;

  /** The code of the last reply since then. */
  private String lastReply = "";

  /** The mirror lost commands, so replies cannot be paired until the client speaks afresh. */
  private boolean unpaired;

  /** Lost after the recipients: more commands, or the first BDAT with the start of the message. */
  private long unexplainedBytes;

  private boolean unexplainedDelivered;

  SmtpParser(Conversation flow) {
    super(flow);
  }

  @Override
  protected int data(Side sender, ByteBuf bytes, int from, int to) {
    if (sender == Side.CLIENT && unexplainedBytes > 0) {
      explainGap(Text.of(bytes, from, Math.min(to, from + VERB_CHARS)));
    }
    if (sender == Side.CLIENT && dotted != null) {
      int end = dotted.read(bytes, from, to);
      if (dotted.ended()) {
        endMessage(true);
      }
      return end;
    }
    if (sender == Side.CLIENT && chunkBytes > 0) {
      int end = from + (int) Math.min(chunkBytes, to - from);
      message.data(bytes, from, end);
      consumeChunk(end - from);
      return end;
    }
    if (sender == Side.CLIENT && chunkLost) {
      return findCommand(bytes, from, to);
    }
    return readLine(sender, bytes, from, to);
  }

  @Override
  protected void gap(Side sender, long length, boolean delivered) {
    dropLine(sender);
    if (sender == Side.SERVER) {
      loseAnswers();
    } else if (dotted != null) {
      dotted.gap(length, delivered);
    } else if (chunkBytes >= length) {
      message.gap(length, delivered);
      consumeChunk(length);
    } else if (chunking) {
      loseChunks(length, delivered);
    } else {
      envelope.commandsLost = true;
      unpaired = true;
      unexplainedBytes += envelope.recipientCommands > 0 ? length : 0;
      unexplainedDelivered = delivered;
      lastReply = "";
    }
  }

  @Override
  protected void close() {
    message.end(false);
    loseAnswers();
    envelope.refuse();
  }

  @Override
  protected void command(String line) {
    switch (Text.firstWord(line).toUpperCase(Locale.ROOT)) {
      case "LHLO", "EHLO", "HELO", "RSET" -> {
        lmtp |= Text.startsWith(line, "LHLO");
        newEnvelope();
        expect(Kind.OTHER, "");
      }
      case "MAIL" -> {
        newEnvelope();
        expect(Kind.OTHER, "");
      }
      case "RCPT" -> recipient(line);
      case "DATA" -> {
        expect(Kind.DATA, "");
        startData();
      }
      case "BDAT" -> chunk(line);
      case "STARTTLS", "X-ANONYMOUSTLS" -> {
        expect(Kind.STARTTLS, "");
        startTlsUnlessAnswered();
      }
      default -> expect(Kind.OTHER, "");
    }
  }

  @Override
  protected void reply(String line) {
    long code = Text.number(line, 0);
    if (code < 100 || code > 599 || line.startsWith("-", 3)) {
      return;
    }
    lastReply = Long.toString(code);
    Command command = unanswered.peek();
    if (command == null && dotted == null && !chunking) {
      envelope.noteUnaskedReply();
    }
    if (code == 354) {
      // Only DATA gets this reply, so it puts the pairing right after a loss.
      loseAnswers();
      unpaired = false;
      startData();
    } else if (command == null && dotted != null && !unpaired) {
      // The mirror lost the dot, or the server cut the message short.
      endMessage(code == 250);
      reply(line);
    } else if (command != null && (code != 220 || command.kind == Kind.STARTTLS)) {
      answer(command, code);
    }
  }

  private void answer(Command command, long code) {
    boolean positive = code / 100 == 2;
    Envelope answered = command.envelope;
    if (command.kind == Kind.END_OF_MESSAGE
        && lmtp
        && answered.answers < answered.accepted.size()) {
      if (!positive) {
        answered.refusedLate.add(answered.accepted.get(answered.answers));
      }
      if (++answered.answers < answered.accepted.size()) {
        return;
      }
      positive = answered.refusedLate.size() < answered.accepted.size();
    }
    unanswered.remove();
    flow.charge(-COMMAND_BYTES);
    switch (command.kind) {
      case RECIPIENT -> {
        if (unpaired) {
          answered.unanswered.add(command.address);
        } else if (positive) {
          answered.accepted.add(command.address);
        }
      }
      case DATA -> {
        if (!unpaired) {
          dotted = null;
          message.end(false);
        }
      }
      case CHUNK, END_OF_MESSAGE -> {
        if (!positive) {
          answered.refuse();
        } else if (command.kind == Kind.END_OF_MESSAGE) {
          answered.accept();
        }
      }
      case STARTTLS -> {
        if (positive) {
          flow.encrypted();
        }
      }
      case OTHER -> {}
    }
    unpaired &= !unanswered.isEmpty();
  }

  private void recipient(String line) {
    if (envelope.recipientCommands >= flow.options().maxPendingRequests()) {
      flow.count(WireCounter.MAX_PENDING_REQUESTS);
      expect(Kind.OTHER, "");
      return;
    }
    envelope.recipientCommands++;
    flow.charge(RECIPIENT_BYTES);
    expect(Kind.RECIPIENT, Addresses.recipient(line, MAX_ADDRESS_CHARS));
  }

  private void startData() {
    if (dotted == null) {
      unexplainedBytes = 0;
      chunking = false;
      chunkLost = false;
      openMessage();
      dotted = new DotStuffed(message);
    }
  }

  private void chunk(String line) {
    long size = Text.number(line, "BDAT ".length());
    if (size < 0) {
      flow.count(WireCounter.MALFORMED_MAIL);
      expect(Kind.OTHER, "");
      return;
    }
    if (!chunking) {
      openMessage();
      chunking = true;
    }
    lastChunk = line.stripTrailing().toUpperCase(Locale.ROOT).endsWith(" LAST");
    chunkBytes = size;
    consumeChunk(0);
  }

  private void consumeChunk(long bytes) {
    chunkBytes -= bytes;
    if (chunkBytes == 0 && lastChunk) {
      endMessage(true);
    } else if (chunkBytes == 0) {
      expect(Kind.CHUNK, "");
    }
  }

  /** A gap ran past a chunk's end, or took the command of the next. */
  private void loseChunks(long length, boolean delivered) {
    message.gap(lastChunk ? chunkBytes : length, delivered);
    if (chunkBytes > 0) {
      consumeChunk(chunkBytes);
    }
    chunkLost = chunking;
    lastReply = "";
  }

  private void explainGap(String nextBytes) {
    if (!VERBS_AFTER_RECIPIENTS.contains(nextBytes.toUpperCase(Locale.ROOT))) {
      openMessage();
      message.gap(unexplainedBytes, unexplainedDelivered);
      chunking = true;
      chunkLost = true;
      lastChunk = false;
    }
    unexplainedBytes = 0;
  }

  private int findCommand(ByteBuf bytes, int from, int to) {
    if (Text.startsWith(bytes, from, to, "QUIT\r")
        || Text.startsWith(bytes, from, to, "MAIL FROM:")) {
      // The client goes on only after the answer to its last chunk, which was the lost one.
      chunkLost = false;
      loseAnswers();
      endMessage(true);
      reply(lastReply);
      return from;
    }
    int command = Text.indexOf(bytes, from, to, "BDAT ");
    chunkLost = command < 0;
    if (!chunkLost && lastReply.isEmpty()) {
      expect(Kind.CHUNK, ""); // Or the lost command's answer would pass for that of a later one.
    }
    message.data(bytes, from, chunkLost ? to : command);
    return chunkLost ? to : command;
  }

  private void openMessage() {
    message.start(Mime.message(new Origin(flow.site(Side.CLIENT, Carrier.SMTP, envelope.verdict))));
  }

  private void endMessage(boolean complete) {
    dotted = null;
    chunking = false;
    message.end(complete);
    Envelope sent = envelope;
    flow.charge((long) -RECIPIENT_BYTES * sent.recipientCommands);
    expect(Kind.END_OF_MESSAGE, "");
    envelope = new Envelope();
    if (!flow.sees(Side.SERVER)) {
      sent.refuse();
    }
  }

  private void newEnvelope() {
    chunking = false;
    message.end(false);
    envelope.refuse();
    flow.charge((long) -RECIPIENT_BYTES * envelope.recipientCommands);
    envelope = new Envelope();
  }

  private void expect(Kind kind, String address) {
    if (!flow.sees(Side.SERVER)) {
      return;
    }
    if (unanswered.size() >= flow.options().maxPendingRequests()) {
      flow.count(WireCounter.MAX_PENDING_REQUESTS);
      loseAnswers();
      unpaired = true;
    }
    unanswered.add(new Command(kind, envelope, address));
    flow.charge(COMMAND_BYTES);
  }

  /** Gives up on the replies to all commands so far. In doubt, a message was not accepted. */
  private void loseAnswers() {
    for (Command command : unanswered) {
      if (command.kind == Kind.RECIPIENT) {
        command.envelope.unanswered.add(command.address);
      } else if (command.kind == Kind.END_OF_MESSAGE) {
        command.envelope.refuse();
      }
    }
    flow.charge((long) -COMMAND_BYTES * unanswered.size());
    unanswered.clear();
  }
}
