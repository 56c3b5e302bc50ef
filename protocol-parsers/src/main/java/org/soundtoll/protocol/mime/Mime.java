package org.soundtoll.protocol.mime;

import java.util.function.Function;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.content.Origin;
import org.soundtoll.protocol.content.Peek;
import org.soundtoll.protocol.core.Fields;
import org.soundtoll.protocol.core.Text;

/** The ways into MIME. Each part that holds no others becomes an object. */
public final class Mime {
  private static final int SECTION_SNIFF_BYTES = 80;

  final Origin origin;

  /** Mail has its binary parts in Base64, which can be picked out even with the headers lost. */
  final boolean mail;

  /** Opens a part, given its headers, which have none if they were lost. */
  final Function<Fields, Body> parts;

  private Mime(Origin origin, boolean mail, Function<Fields, Body> parts) {
    this.origin = origin;
    this.mail = mail;
    this.parts = parts;
  }

  /** A mail message, from its first header on. */
  public static Body message(Origin origin) {
    return new Entity(new Mime(origin, true, _ -> origin.open()), 0, false);
  }

  /** The body of a mail message without its headers. */
  public static Body headless(Origin origin) {
    return new Salvage(origin);
  }

  /** One part of a mail message without its headers, in Base64 if it looks so. */
  public static Body section(Origin origin) {
    return new Peek(
        SECTION_SNIFF_BYTES,
        (bytes, from, to, afterGap) -> {
          String head = Text.of(bytes, from, to);
          boolean base64 = Salvage.isBase64Line(head.lines().findFirst().orElse(""));
          if (afterGap) {
            return new Salvage(origin);
          }
          return base64 ? new Base64Decoder(origin, origin.open()) : origin.open();
        });
  }

  /** An HTTP body with this boundary. Its parts may have a {@code content-range}. */
  public static Body multipart(Origin origin, String boundary, Function<Fields, Body> parts) {
    return new Multipart(new Mime(origin, false, parts), boundary, 1, false);
  }

  /** The boundary of a multipart content type, or else an empty string. */
  public static String boundary(String contentType) {
    if (!Text.startsWith(contentType, "multipart/")) {
      return "";
    }
    boolean quoted = false;
    for (int at = 0; at < contentType.length(); at++) {
      char c = contentType.charAt(at);
      quoted ^= c == '"';
      if (!quoted && (c == ';' || c == ' ' || c == ',')) {
        String name = "boundary";
        if (contentType.regionMatches(true, at + 1, name, 0, name.length())) {
          String rest = contentType.substring(at + 1 + name.length()).stripLeading();
          if (rest.startsWith("=")) {
            return value(rest.substring(1).stripLeading());
          }
        }
      }
    }
    return "";
  }

  private static String value(String text) {
    boolean quoted = text.startsWith("\"");
    int end = quoted ? text.indexOf('"', 1) : text.indexOf(';');
    String value = text.substring(quoted ? 1 : 0, end < 0 ? text.length() : end).stripTrailing();
    return value.length() <= Multipart.MAX_BOUNDARY_CHARS ? value : "";
  }
}
