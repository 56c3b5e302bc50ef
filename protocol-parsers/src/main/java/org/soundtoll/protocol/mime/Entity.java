package org.soundtoll.protocol.mime;

import io.netty.buffer.ByteBuf;
import java.util.List;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.content.Feed;
import org.soundtoll.protocol.core.Fields;
import org.soundtoll.protocol.core.Lines;
import org.soundtoll.protocol.core.Text;

/** A message or a part: headers, an empty line, and content of the kind that they give. */
final class Entity implements Body {
  private static final String TYPE = "content-type";
  private static final String ENCODING = "content-transfer-encoding";
  private static final List<String> NAMES = List.of(TYPE, ENCODING, "content-range");

  private enum State {
    HEADERS,
    /** Content that cannot tell where a gap leaves off, or need not. */
    TEXT,
    /** Content that keeps its place through a gap. */
    BINARY
  }

  private final Feed content = new Feed();
  private final Mime mime;
  private final int depth;
  private final boolean inDigest;
  private final Lines lines;
  private final Fields fields;
  private State state = State.HEADERS;
  private long headerBytes;

  Entity(Mime mime, int depth, boolean inDigest) {
    this.mime = mime;
    this.depth = depth;
    this.inDigest = inDigest;
    this.lines = new Lines(mime.origin);
    this.fields = new Fields(mime.origin, NAMES);
  }

  @Override
  public boolean data(ByteBuf bytes, int from, int to) {
    int at = from;
    while (state == State.HEADERS && at < to) {
      int end = lines.read(bytes, at, to);
      headerBytes += end - at;
      at = end;
      String line = lines.take();
      if (headerBytes > mime.origin.options().maxHeaderBytes()) {
        mime.origin.count(WireCounter.MAX_HEADER_BYTES);
        start(State.BINARY, NONE);
      } else if (line != null && line.isEmpty()) {
        startContent();
      } else if (line != null) {
        fields.addLine(line);
      }
    }
    content.data(bytes, at, to);
    return true;
  }

  /** A gap may have taken a boundary and the next part's headers, so even unwanted parts listen. */
  @Override
  public boolean gap(long length, boolean delivered) {
    if (state != State.BINARY || !content.wanted()) {
      fields.clear();
      start(State.BINARY, mime.mail ? new Salvage(mime.origin) : mime.parts.apply(fields));
    }
    content.gap(length, delivered);
    return true;
  }

  @Override
  public void end(boolean complete) {
    lines.clear();
    fields.clear();
    content.end(complete);
  }

  private void startContent() {
    String type = fields.get(TYPE);
    String boundary = Mime.boundary(type);
    boolean message =
        Text.startsWith(type, "message/rfc822")
            || Text.startsWith(type, "message/global")
            || inDigest && type.isEmpty();
    boolean nests = message || !boundary.isEmpty();
    if (nests && depth >= mime.origin.options().maxMimeDepth()) {
      mime.origin.count(WireCounter.MAX_MIME_DEPTH);
      start(State.BINARY, NONE);
      return;
    }
    Body body;
    if (!boundary.isEmpty()) {
      body = new Multipart(mime, boundary, depth + 1, Text.startsWith(type, "multipart/digest"));
    } else {
      body = message ? new Entity(mime, depth + 1, false) : mime.parts.apply(fields);
    }
    String encoding = fields.get(ENCODING).replace("\"", "");
    // A multipart may not be encoded, and one that says so is not.
    if (boundary.isEmpty() && Text.startsWith(encoding, "base64")) {
      start(State.BINARY, new Base64Decoder(mime.origin, body));
      return;
    }
    if (boundary.isEmpty() && Text.startsWith(encoding, "quoted-printable")) {
      body = new QuotedPrintableDecoder(body);
    }
    boolean text = mime.mail && !nests && (type.isEmpty() || Text.startsWith(type, "text/"));
    start(text ? State.TEXT : State.BINARY, body);
  }

  private void start(State next, Body body) {
    lines.clear();
    fields.clear();
    state = next;
    content.start(body);
  }
}
