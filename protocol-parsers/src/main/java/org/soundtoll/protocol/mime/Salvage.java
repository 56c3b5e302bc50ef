package org.soundtoll.protocol.mime;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.nio.charset.StandardCharsets;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.content.Feed;
import org.soundtoll.protocol.content.Origin;
import org.soundtoll.protocol.core.Lines;

/**
 * Picks each run of Base64 lines out of mail whose structure is unknown. A message's first packet
 * often holds all its headers, its text and the start of its attachment.
 */
final class Salvage implements Body {
  private static final int SHORTEST_LINE_CHARS = 56;

  private final Feed run = new Feed();
  private final Origin origin;
  private final Lines lines;
  private boolean inRun;
  private boolean inBrokenLine;
  private long lostBytes;
  private boolean delivered;

  Salvage(Origin origin) {
    this.origin = origin;
    this.lines = new Lines(origin);
  }

  static boolean isBase64Line(String line) {
    return line.length() >= SHORTEST_LINE_CHARS
        && line.chars().allMatch(c -> Base64Decoder.isDigit((char) c));
  }

  @Override
  public boolean data(ByteBuf bytes, int from, int to) {
    for (int at = from; at < to; ) {
      if (inRun) {
        // No Base64 holds a dash, and every boundary does.
        int dash = bytes.indexOf(at, to, (byte) '-');
        run.data(bytes, at, dash < 0 ? to : dash);
        at = dash < 0 ? to : dash;
        inRun = dash < 0;
        if (!inRun) {
          run.end(true);
        }
      } else {
        at = lines.read(bytes, at, to);
        String line = lines.take();
        if (line != null) {
          consider(line);
        }
      }
    }
    return true;
  }

  @Override
  public boolean gap(long length, boolean delivered) {
    if (!run.gap(length, delivered)) {
      lines.clear();
      inRun = false;
      inBrokenLine = true;
      lostBytes += length;
      this.delivered = delivered;
    }
    return true;
  }

  @Override
  public void end(boolean complete) {
    lines.clear();
    run.end(complete);
  }

  private void consider(String line) {
    if (inBrokenLine) {
      inBrokenLine = false;
      lostBytes += line.length();
      return;
    }
    if (isBase64Line(line) && origin.admitPart()) {
      Feed object = new Feed(origin.open());
      object.gap(Math.ceilDiv(lostBytes, 4) * 3, delivered);
      run.start(new Base64Decoder(origin, object));
      byte[] first = line.concat("\r\n").getBytes(StandardCharsets.ISO_8859_1);
      run.data(Unpooled.wrappedBuffer(first), 0, first.length);
      inRun = true;
    }
    lostBytes = 0;
  }
}
