package org.soundtoll.protocol.http2;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.content.Feed;
import org.soundtoll.protocol.core.Text;
import org.soundtoll.protocol.stream.Conversation;
import org.soundtoll.protocol.stream.Side;

/**
 * Cuts one direction into frames: 3 bytes of length, a type, flags and 4 bytes of stream, then the
 * payload. After a gap that took a frame's header, it looks for the next DATA frame's.
 */
final class FrameReader {
  private static final int HEADER_BYTES = 9;
  private static final int PREFACE_BYTES = 24;
  private static final int DATA = 0;
  private static final int HEADERS = 1;
  private static final int RST_STREAM = 3;
  private static final int PUSH_PROMISE = 5;
  private static final int CONTINUATION = 9;
  private static final int END_STREAM = 1;
  private static final int END_HEADERS = 4;
  private static final int PADDED = 8;
  private static final int PRIORITY = 0x20;
  private static final int MAX_FOUND_FRAME_BYTES = 1 << 20;

  private enum State {
    HEADER,
    PAD_LENGTH,
    PAYLOAD,
    PADDING,
    LOST
  }

  private final ByteBuf header = Unpooled.wrappedBuffer(new byte[HEADER_BYTES]).clear();
  private final Conversation flow;
  private final Side side;
  private final Http2Parser streams;
  private final HeaderBlock block;
  private State state = State.HEADER;
  private int type;
  private int flags;
  private int stream;
  private int remaining;
  private int padding;
  private int blockType;
  private int blockFlags;
  private int lastDataStream;

  FrameReader(Conversation flow, Side side, Http2Parser streams) {
    this.flow = flow;
    this.side = side;
    this.streams = streams;
    this.block = new HeaderBlock(flow);
  }

  int data(ByteBuf bytes, int from, int to) {
    switch (state) {
      case HEADER -> {
        int taken = Math.min(to - from, header.writableBytes());
        header.writeBytes(bytes, from, taken);
        if (!header.isWritable()) {
          startFrame();
          header.clear();
        }
        return from + taken;
      }
      case PAD_LENGTH -> {
        padding = Math.min(bytes.getUnsignedByte(from), --remaining);
        remaining -= padding;
        state = State.PAYLOAD;
        consume(0);
        return from + 1;
      }
      case LOST -> {
        return findFrame(bytes, from, to);
      }
      default -> {
        int end = from + Math.min(remaining, to - from);
        if (state == State.PAYLOAD && type == DATA) {
          streams.body(side, stream).data(bytes, from, end);
        } else if (state == State.PAYLOAD && isHeaderBlock()) {
          block.add(bytes, from, end);
        }
        consume(end - from);
        return end;
      }
    }
  }

  void gap(long length, boolean delivered) {
    long rest = length;
    while (rest > 0 && (state == State.PAYLOAD || state == State.PADDING)) {
      int inside = (int) Math.min(rest, remaining);
      if (state == State.PAYLOAD && type == DATA) {
        streams.body(side, stream).gap(inside, delivered);
      } else if (state == State.PAYLOAD && isHeaderBlock()) {
        block.damage();
      }
      rest -= inside;
      consume(inside);
    }
    if (rest > 0) {
      header.clear();
      state = State.LOST;
      streams.lost(side, lastDataStream, Math.max(1, rest - HEADER_BYTES), delivered);
    }
  }

  private boolean isHeaderBlock() {
    return type == HEADERS || type == PUSH_PROMISE || type == CONTINUATION;
  }

  private void startFrame() {
    boolean preface = Text.startsWith(header, 0, HEADER_BYTES, "PRI * HTT");
    remaining = preface ? PREFACE_BYTES - HEADER_BYTES : header.getUnsignedMedium(0);
    type = preface ? -1 : header.getUnsignedByte(3);
    flags = header.getUnsignedByte(4);
    stream = header.getInt(5) & Integer.MAX_VALUE;
    padding = 0;
    if (type == DATA) {
      lastDataStream = stream;
    } else if (type == HEADERS || type == PUSH_PROMISE) {
      blockType = type;
      blockFlags = flags;
      block.start();
    }
    boolean padded =
        (flags & PADDED) != 0 && (type == DATA || type == HEADERS || type == PUSH_PROMISE);
    if (padded && remaining == 0) {
      flow.count(WireCounter.MALFORMED_HTTP2);
    }
    state = padded && remaining > 0 ? State.PAD_LENGTH : State.PAYLOAD;
    if (state == State.PAYLOAD) {
      consume(0);
    }
  }

  private void consume(int bytes) {
    remaining -= bytes;
    if (remaining > 0) {
      return;
    }
    if (state == State.PAYLOAD) {
      endPayload();
    }
    remaining = padding;
    state = padding > 0 ? State.PADDING : State.HEADER;
    padding = 0;
  }

  private void endPayload() {
    if (type == RST_STREAM) {
      streams.reset(side, stream);
    } else if (type == DATA && (flags & END_STREAM) != 0) {
      streams.ended(side, stream);
    } else if (isHeaderBlock() && (flags & END_HEADERS) != 0) {
      if (blockType == PUSH_PROMISE) {
        int promised = block.promisedStream();
        streams.promised(promised, block.decode(4));
        return;
      }
      streams.headers(side, stream, block.decode((blockFlags & PRIORITY) != 0 ? 5 : 0));
      if ((blockFlags & END_STREAM) != 0) {
        streams.ended(side, stream);
      }
    }
  }

  /**
   * What comes before the next frame is the rest of a DATA frame, most likely of the same stream.
   */
  private int findFrame(ByteBuf bytes, int from, int to) {
    int at = from;
    while (at + HEADER_BYTES <= to && !isPlausibleHeader(bytes, at)) {
      at++;
    }
    boolean found = at + HEADER_BYTES <= to;
    Feed body = streams.soleBody(side);
    body.data(bytes, from, found ? at : to);
    state = found ? State.HEADER : State.LOST;
    return found ? at : to;
  }

  private boolean isPlausibleHeader(ByteBuf bytes, int at) {
    int kind = bytes.getUnsignedShort(at + 3);
    int length = bytes.getUnsignedMedium(at);
    boolean data = kind == END_STREAM || kind == 0 && length > 0;
    boolean headers = (kind & ~(END_STREAM | PRIORITY)) == (HEADERS << 8 | END_HEADERS);
    return (data || headers)
        && length <= MAX_FOUND_FRAME_BYTES
        && streams.isNear(bytes.getInt(at + 5));
  }
}
