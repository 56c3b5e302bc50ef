package org.soundtoll.protocol.mime;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.content.Feed;

/**
 * Splits a body at its delimiter lines. Content passes in place. Only a line break that may begin a
 * delimiter, and so belongs to no part, is held back with what follows it until that is known.
 */
final class Multipart implements Body {
  /** The standard allows 70, and senders exceed it. */
  static final int MAX_BOUNDARY_CHARS = 250;

  private static final int MAX_PADDING_CHARS = 32;
  private static final int MEMORY_BYTES = 1024;

  private final Feed part = new Feed();
  private final Mime mime;
  private final String delimiter;
  private final int depth;
  private final boolean digest;
  private final byte[] held;
  private final ByteBuf heldView;
  private int heldLength;

  /** Where in the held bytes the line starts, or -1 if they end in none. */
  private int lineStart;

  private boolean inPart;
  private boolean closed;

  Multipart(Mime mime, String boundary, int depth, boolean digest) {
    this.mime = mime;
    this.delimiter = "--".concat(boundary);
    this.depth = depth;
    this.digest = digest;
    this.held = new byte[delimiter.length() + MAX_PADDING_CHARS];
    this.heldView = Unpooled.wrappedBuffer(held);
    mime.origin.charge(MEMORY_BYTES);
  }

  @Override
  public boolean data(ByteBuf bytes, int from, int to) {
    int at = from;
    while (at < to && !closed) {
      if (lineStart >= 0) {
        at += extendLine(bytes.getByte(at)) ? 1 : 0;
      } else if (heldLength > 0 && bytes.getByte(at) == '\n') {
        held[heldLength++] = '\n';
        lineStart = heldLength;
        at++;
      } else {
        release();
        at = passContent(bytes, at, to);
      }
    }
    part.data(bytes, at, to);
    return true;
  }

  @Override
  public boolean gap(long length, boolean delivered) {
    release();
    if (!inPart) {
      inPart = true;
      part.start(new Entity(mime, depth, false));
    }
    part.gap(length, delivered);
    return true;
  }

  @Override
  public void end(boolean complete) {
    // The last delimiter needs no line break after it.
    if (lineStart < 0 || !extendLine((byte) '\n')) {
      release();
    }
    part.end(false);
    mime.origin.charge(-MEMORY_BYTES);
  }

  /** Passes content up to the next line that starts with a dash, and holds the break before it. */
  private int passContent(ByteBuf bytes, int from, int to) {
    int feed = bytes.indexOf(from, to, (byte) '\n');
    while (feed >= 0 && feed + 1 < to && bytes.getByte(feed + 1) != '-') {
      feed = bytes.indexOf(feed + 1, to, (byte) '\n');
    }
    int lineEnd = feed < 0 ? to : feed;
    int contentEnd = lineEnd > from && bytes.getByte(lineEnd - 1) == '\r' ? lineEnd - 1 : lineEnd;
    int end = feed < 0 ? to : feed + 1;
    heldLength = end - contentEnd;
    bytes.getBytes(contentEnd, held, 0, heldLength);
    lineStart = feed < 0 ? -1 : heldLength;
    part.data(bytes, from, contentEnd);
    return end;
  }

  /** Returns false, with the byte not taken, if the line turns out to be content. */
  private boolean extendLine(byte value) {
    int column = heldLength - lineStart - delimiter.length();
    boolean dashed = column > 0 && held[heldLength - column] == '-';
    if (value == '\n' && column >= 0 && (!dashed || column >= 2)) {
      nextPart(dashed);
      return true;
    }
    boolean fits;
    if (column < 0) {
      fits = value == (byte) delimiter.charAt(heldLength - lineStart);
    } else if (value == '-' || dashed && column == 1) {
      fits = value == '-' && (column == 0 || dashed && column == 1);
    } else {
      fits = value == '\r' || value == ' ' || value == '\t';
    }
    if (fits && heldLength < held.length) {
      held[heldLength++] = value;
      return true;
    }
    release();
    return false;
  }

  private void nextPart(boolean last) {
    heldLength = 0;
    lineStart = 0;
    part.end(true);
    closed = last || !mime.origin.admitPart();
    inPart = !last;
    if (closed) {
      lineStart = -1;
    } else {
      part.start(new Entity(mime, depth, digest));
    }
  }

  private void release() {
    int length = heldLength;
    heldLength = 0;
    lineStart = -1;
    part.data(heldView, 0, length);
  }
}
