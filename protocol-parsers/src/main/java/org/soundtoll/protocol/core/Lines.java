package org.soundtoll.protocol.core;

import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a stream into lines that end in LF or CRLF. A very long line loses its middle: no parser
 * needs more than how it starts and ends, so a huge cookie costs no memory.
 */
public final class Lines {
  private static final int KEPT_CHARS = 4096;
  private static final int KEPT_TAIL_CHARS = 64;

  private final Account account;
  private String text = "";
  private boolean complete;
  private int charged;

  public Lines(Account account) {
    this.account = account;
  }

  /** Reads up to the end of a line, and returns the index after what it read. */
  public int read(ByteBuf bytes, int from, int to) {
    int feed = bytes.indexOf(from, to, (byte) '\n');
    complete = feed >= 0;
    int end = complete ? feed : to;
    if (complete && end > from && text.isEmpty() && bytes.getByte(end - 1) == '\r') {
      text = shortened(Text.of(bytes, from, end - 1));
      return feed + 1;
    }
    text = text.concat(Text.of(bytes, from, end));
    if (complete && text.endsWith("\r")) {
      text = text.substring(0, text.length() - 1);
    }
    text = shortened(text);
    if (!complete) {
      account.charge(text.length() - charged);
      charged = text.length();
    }
    return complete ? feed + 1 : to;
  }

  public boolean atLineStart() {
    return text.isEmpty();
  }

  /** The line that {@link #read} just finished, without its ending, or null if it goes on. */
  public @Nullable String take() {
    return complete ? clear() : null;
  }

  /** Forgets an unfinished line, and returns it. */
  public String clear() {
    String line = text;
    text = "";
    complete = false;
    if (charged > 0) {
      account.charge(-charged);
      charged = 0;
    }
    return line;
  }

  private static String shortened(String line) {
    return line.length() <= KEPT_CHARS + KEPT_TAIL_CHARS
        ? line
        : line.substring(0, KEPT_CHARS) + line.substring(line.length() - KEPT_TAIL_CHARS);
  }
}
