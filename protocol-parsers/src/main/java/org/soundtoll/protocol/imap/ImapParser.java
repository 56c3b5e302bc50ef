package org.soundtoll.protocol.imap;

import io.netty.buffer.ByteBuf;
import java.util.Locale;
import org.soundtoll.protocol.Carrier;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.content.Feed;
import org.soundtoll.protocol.content.Origin;
import org.soundtoll.protocol.content.Verdict;
import org.soundtoll.protocol.core.Text;
import org.soundtoll.protocol.mime.Mime;
import org.soundtoll.protocol.stream.Conversation;
import org.soundtoll.protocol.stream.LineParser;
import org.soundtoll.protocol.stream.Side;

/**
 * Reads the literals of FETCH responses and APPEND commands: whole messages, single parts, and
 * either of them in consecutive slices, as in {@code BODY[2]<65536> {65536}}.
 */
final class ImapParser extends LineParser {
  /** The literals of one direction. */
  private static final class Literals {
    final Feed content = new Feed();
    long remaining;

    /** False for a literal that holds no content, such as a subject, between two slices. */
    boolean ofContent;

    /** The content ends with this literal. */
    boolean last;
  }

  private final Literals fetched = new Literals();
  private final Literals appended = new Literals();
  private Verdict append = Verdict.ACCEPTED;
  private String tag = "";
  private String verb = "";
  private boolean commandGoesOn;
  private long messageNumber;
  private String slicedItem = "";
  private long slicedBytes;
  private long sliceAskedFor;

  /** The mirror lost a response line, and what follows may be the rest of its literal. */
  private boolean lost;

  /** A slice went by unannounced, so its bytes have been passed on but not counted. */
  private boolean sliceLost;

  ImapParser(Conversation flow) {
    super(flow);
  }

  @Override
  protected int data(Side sender, ByteBuf bytes, int from, int to) {
    Literals literals = sender == Side.SERVER ? fetched : appended;
    if (literals.remaining > 0) {
      int end = from + (int) Math.min(literals.remaining, to - from);
      if (literals.ofContent) {
        literals.content.data(bytes, from, end);
      }
      consume(literals, end - from);
      return end;
    }
    int end = readLine(sender, bytes, from, to);
    if (lost && sender == Side.SERVER) {
      fetched.content.data(bytes, from, end);
    }
    return end;
  }

  @Override
  protected void gap(Side sender, long length, boolean delivered) {
    dropLine(sender);
    Literals literals = sender == Side.SERVER ? fetched : appended;
    long inside = Math.min(length, literals.remaining);
    if (inside > 0) {
      if (literals.ofContent) {
        literals.content.gap(inside, delivered);
      }
      consume(literals, inside);
    }
    if (length > inside && sender == Side.SERVER) {
      if (!fetched.content.wanted()) {
        slicedItem = "";
        fetched.content.start(Mime.headless(origin(Side.SERVER, Verdict.ACCEPTED)));
      }
      fetched.content.gap(length - inside, delivered);
      lost = true;
      sliceLost = true;
    }
  }

  @Override
  protected void close() {
    fetched.content.end(false);
    appended.content.end(false);
    append.decide(false);
  }

  @Override
  protected void command(String line) {
    if (!commandGoesOn && line.indexOf(' ') > 0) {
      append.decide(false);
      tag = Text.firstWord(line);
      verb = Text.firstWord(line.substring(tag.length() + 1)).toUpperCase(Locale.ROOT);
      append = verb.equals("APPEND") ? new Verdict() : Verdict.ACCEPTED;
      int slice = line.lastIndexOf("]<");
      sliceAskedFor = slice < 0 ? 0 : Text.number(line, line.indexOf('.', slice) + 1);
    }
    appended.remaining = Math.max(0, literalLength(line));
    commandGoesOn = literalLength(line) >= 0;
    appended.ofContent = appended.remaining > 0 && verb.equals("APPEND");
    appended.last = true;
    if (appended.ofContent) {
      appended.content.start(Mime.message(origin(Side.CLIENT, append)));
    }
  }

  @Override
  protected void reply(String line) {
    if (line.startsWith("* ") && Text.number(line, 2) >= 0) {
      messageNumber = Text.number(line, 2);
    }
    long length = literalLength(line);
    if (length >= 0) {
      lost = false;
      literal(line.substring(0, line.lastIndexOf('{')).toUpperCase(Locale.ROOT), length);
    } else if (line.startsWith(tag) && line.startsWith(" ", tag.length()) && !tag.isEmpty()) {
      completed(Text.startsWith(line.substring(tag.length()), " OK"));
    }
  }

  private void completed(boolean ok) {
    if (lost && slicedItem.isEmpty()) {
      fetched.content.end(false);
    }
    lost = false;
    commandGoesOn = false;
    appended.remaining = 0; // A refusal comes in place of the go-ahead for a literal.
    appended.content.end(false);
    append.decide(ok);
    if (ok && verb.equals("STARTTLS")) {
      flow.encrypted();
    } else if (ok && verb.equals("COMPRESS")) {
      flow.count(WireCounter.UNSUPPORTED_CODING);
      flow.recogniseAgain();
    }
  }

  /** The text before a literal ends with the item's name, such as {@code BODY[1.2]<0>}. */
  private void literal(String before, long length) {
    String text = before.replace("~", "").stripTrailing();
    boolean sliced = text.endsWith(">") && text.contains("]<");
    long offset = sliced ? Text.number(text, text.lastIndexOf('<') + 1) : 0;
    text = sliced ? text.substring(0, text.lastIndexOf('<')) : text;
    String item = text.substring(Math.max(text.lastIndexOf(' '), text.lastIndexOf('(')) + 1);
    fetched.remaining = length;
    fetched.ofContent = item.matches("RFC822(\\.TEXT)?|(BODY|BINARY)\\[[0-9.]*(TEXT)?]");
    if (!fetched.ofContent) {
      return;
    }
    String name = messageNumber + item;
    if (!sliced || !name.equals(slicedItem) || offset < slicedBytes) {
      fetched.content.start(open(item));
      fetched.content.gap(offset, false);
    } else if (offset > slicedBytes && !sliceLost) {
      fetched.content.gap(offset - slicedBytes, false);
    }
    fetched.last = !sliced || length == 0 || length < sliceAskedFor;
    slicedItem = fetched.last ? "" : name;
    slicedBytes = offset + length;
    sliceLost = false;
    // With the client's side unseen, the first slice shows how long they are.
    sliceAskedFor = Math.max(sliceAskedFor, length);
    consume(fetched, 0);
  }

  private Body open(String item) {
    Origin origin = origin(Side.SERVER, Verdict.ACCEPTED);
    if (item.equals("RFC822") || item.endsWith("[]")) {
      return Mime.message(origin);
    }
    if (item.contains("TEXT")) {
      return Mime.headless(origin);
    }
    return item.startsWith("BINARY") ? origin.open() : Mime.section(origin);
  }

  private Origin origin(Side sender, Verdict verdict) {
    return new Origin(flow.site(sender, Carrier.IMAP, verdict));
  }

  private static void consume(Literals literals, long bytes) {
    literals.remaining -= bytes;
    if (literals.remaining == 0 && literals.ofContent && literals.last) {
      literals.content.end(true);
    }
  }

  /** The length of the literal that follows a line, or -1. */
  private static long literalLength(String line) {
    int open = line.endsWith("}") ? line.lastIndexOf('{') : -1;
    return open < 0 ? -1 : Text.number(line, open + 1);
  }
}
