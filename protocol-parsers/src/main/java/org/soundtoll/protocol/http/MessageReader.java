package org.soundtoll.protocol.http;

import io.netty.buffer.ByteBuf;
import java.util.Locale;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.content.Feed;
import org.soundtoll.protocol.core.Fields;
import org.soundtoll.protocol.core.Lines;
import org.soundtoll.protocol.core.Text;
import org.soundtoll.protocol.stream.Conversation;
import org.soundtoll.protocol.stream.Side;

/**
 * The framing of the messages in one direction of HTTP/1.x. A gap inside a known length costs only
 * its bytes. After any other, what follows is taken as body until a chunk's size or the next
 * message shows the way again.
 */
abstract class MessageReader {
  private static final int MAX_CHUNK_SIZE_DIGITS = 8;

  private enum State {
    START_LINE,
    HEADERS,
    SIZED,
    CHUNK_SIZE,
    CHUNK,
    CHUNK_END,
    TRAILERS,
    UNTIL_CLOSE,
    LOST
  }

  final Conversation flow;
  final Fields fields;
  private final Side side;
  private final Lines lines;
  private final Feed body = new Feed();
  private State state = State.START_LINE;
  private long headerBytes;
  private long remaining;

  /** The headers may describe a body that is not sent. Its first bytes will tell. */
  private boolean bodyInDoubt;

  /** Lost with a message's head. It becomes a body's first gap if more of that body follows. */
  private long headlessBytes;

  private boolean headlessDelivered;

  MessageReader(Conversation flow, Side side) {
    this.flow = flow;
    this.side = side;
    this.lines = new Lines(flow);
    this.fields = new Fields(flow, Bodies.FIELDS);
  }

  /** Returns false if the line starts no message. */
  abstract boolean startLine(String line);

  /** The headers are in {@link #fields}. Calls {@link #startBody} if the message has one. */
  abstract void headersRead();

  /** Where the next message starts among the bytes, or -1. */
  abstract int findStart(ByteBuf bytes, int from, int to);

  /** The body of a message whose head was lost. */
  abstract Body headless();

  /** A message begins after bytes were lost, and others may have been lost whole. */
  void foundAgain() {}

  /** Whether the headers give the body a length, by either means. */
  final boolean isFramed() {
    return isChunked() || Text.number(fields.get(Bodies.LENGTH), 0) >= 0;
  }

  final void startBody(Body next, boolean inDoubt) {
    body.start(next);
    boolean chunked = isChunked();
    bodyInDoubt = inDoubt;
    remaining = Text.number(fields.get(Bodies.LENGTH), 0);
    if (chunked) {
      state = State.CHUNK_SIZE;
    } else if (remaining < 0) {
      state = State.UNTIL_CLOSE;
    } else {
      state = State.SIZED;
      consume(0);
    }
  }

  /** Returns the index after the bytes that it took. */
  final int data(ByteBuf bytes, int from, int to) {
    if (bodyInDoubt) {
      bodyInDoubt = false;
      if (Text.startsWith(bytes, from, to, "HTTP/1.")) {
        endBody(false);
      } else if (state == State.UNTIL_CLOSE && Text.startsWith(bytes, from, to, "\026\003")) {
        flow.recogniseAgain(); // It answered a CONNECT.
        return from;
      }
    }
    return switch (state) {
      case SIZED, CHUNK -> readCounted(bytes, from, to);
      case UNTIL_CLOSE -> {
        if (!body.data(bytes, from, to)) {
          flow.skip(side, Integer.MAX_VALUE);
        }
        yield to;
      }
      case LOST -> readLost(bytes, from, to);
      default -> readLine(bytes, from, to);
    };
  }

  final void gap(long length, boolean delivered) {
    lines.clear();
    long rest = length;
    if (state == State.SIZED || state == State.CHUNK) {
      long inside = Math.min(length, remaining);
      bodyInDoubt = false;
      body.gap(inside, delivered);
      consume(inside);
      rest -= inside;
    }
    if (rest == 0) {
      return;
    }
    if (state == State.TRAILERS) {
      endBody(true);
    }
    if (state == State.START_LINE || state == State.HEADERS || headlessBytes > 0) {
      fields.clear();
      headlessBytes += rest;
      headlessDelivered = delivered;
    } else if (state == State.CHUNK_END && rest == 2) {
      state = State.CHUNK_SIZE;
      return;
    } else {
      body.gap(rest, delivered);
    }
    state = state == State.UNTIL_CLOSE ? state : State.LOST;
  }

  final void finished() {
    endBody(state == State.UNTIL_CLOSE || state == State.TRAILERS);
  }

  final void close() {
    body.end(state == State.TRAILERS);
  }

  private boolean isChunked() {
    return fields.get(Bodies.TRANSFER_ENCODING).toLowerCase(Locale.ROOT).endsWith("chunked");
  }

  private int readCounted(ByteBuf bytes, int from, int to) {
    int end = from + (int) Math.min(remaining, to - from);
    boolean wanted = body.data(bytes, from, end);
    long taken = (long) end - from;
    if (!wanted && remaining > taken) {
      flow.skip(side, remaining - taken);
      taken = remaining;
    }
    consume(taken);
    return end;
  }

  private void consume(long bytes) {
    remaining -= bytes;
    if (remaining == 0 && state == State.SIZED) {
      endBody(true);
    } else if (remaining == 0) {
      state = State.CHUNK_END;
    }
  }

  private void endBody(boolean complete) {
    state = State.START_LINE;
    headerBytes = 0;
    bodyInDoubt = false;
    body.end(complete);
  }

  private int readLine(ByteBuf bytes, int from, int to) {
    boolean skips = state == State.HEADERS && lines.atLineStart();
    int end = lines.read(bytes, skips ? fields.skipOthers(bytes, from, to) : from, to);
    headerBytes += end - from;
    String line = lines.take();
    if (headerBytes > flow.options().maxHeaderBytes()) {
      lose(WireCounter.MAX_HEADER_BYTES);
      body.end(false);
    } else if (line != null) {
      line(line);
    }
    return end;
  }

  private void line(String line) {
    switch (state) {
      case START_LINE -> {
        if (startLine(line)) {
          state = State.HEADERS;
        } else if (!line.isBlank()) {
          lose(WireCounter.MALFORMED_HTTP);
        }
      }
      case HEADERS -> {
        if (line.isEmpty()) {
          endBody(false);
          headersRead();
          fields.clear();
        } else {
          fields.addLine(line);
        }
      }
      case CHUNK_SIZE -> {
        headerBytes = 0;
        remaining = Text.number(line.strip(), 0, 16);
        state = remaining > 0 ? State.CHUNK : State.TRAILERS;
        if (remaining < 0) {
          loseChunks();
        }
      }
      case CHUNK_END -> {
        state = State.CHUNK_SIZE;
        if (!line.isEmpty()) {
          loseChunks();
        }
      }
      default -> {
        if (line.isEmpty()) {
          endBody(true);
        }
      }
    }
  }

  private void loseChunks() {
    lose(WireCounter.MALFORMED_HTTP);
    body.gap(1, true);
  }

  private void lose(WireCounter reason) {
    flow.count(reason);
    lines.clear();
    fields.clear();
    headerBytes = 0;
    state = State.LOST;
  }

  private int readLost(ByteBuf bytes, int from, int to) {
    int start = findStart(bytes, from, to);
    if (headlessBytes > 0 && start != from) {
      body.start(headless());
      body.gap(headlessBytes, headlessDelivered);
    }
    headlessBytes = 0;
    int end = start < 0 ? to : start;
    int chunk = body.wanted() ? findChunkSize(bytes, from, end) : -1;
    body.data(bytes, from, chunk < 0 ? end : chunk);
    if (chunk >= 0) {
      state = State.CHUNK_END;
      return chunk;
    }
    if (start >= 0) {
      endBody(false);
      foundAgain();
    }
    return end;
  }

  /** Finds the line break before a line of hexadecimal digits. */
  private static int findChunkSize(ByteBuf bytes, int from, int to) {
    for (int at = from; (at = Text.indexOf(bytes, at, to, "\r\n")) >= 0; at++) {
      int digits = 0;
      while (at + 2 + digits < to && Character.digit(bytes.getByte(at + 2 + digits), 16) >= 0) {
        digits++;
      }
      if (digits > 0
          && digits <= MAX_CHUNK_SIZE_DIGITS
          && Text.startsWith(bytes, at + 2 + digits, to, "\r\n")) {
        return at;
      }
    }
    return -1;
  }
}
