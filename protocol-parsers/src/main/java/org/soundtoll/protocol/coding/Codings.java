package org.soundtoll.protocol.coding;

import io.airlift.compress.zstd.ZstdInputStream;
import io.netty.buffer.ByteBuf;
import java.util.Locale;
import org.brotli.dec.BrotliInputStream;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.content.Origin;
import org.soundtoll.protocol.content.Peek;
import org.soundtoll.protocol.core.Text;

/** Undoes the codings that a header names. One that is unknown, or falsely named, is left on. */
public final class Codings {
  private static final int MAX_CODINGS = 4;

  private static final int HEAD_BYTES = 4;
  private static final int ZSTD_MIN_WINDOW_BYTES = 1 << 18;
  private static final int ZSTD_MAX_WINDOW_BYTES = 8 << 20;

  private Codings() {}

  /** The names are separated by commas, in the order in which the codings were applied. */
  public static Body decode(String names, Origin origin, Body content) {
    if (names.isEmpty()) {
      return content;
    }
    Body body = content;
    for (String name : names.toLowerCase(Locale.ROOT).split(",", MAX_CODINGS)) {
      body = decodeOne(name.strip(), origin, body);
    }
    return body;
  }

  private static Body decodeOne(String name, Origin origin, Body next) {
    return switch (name) {
      case "", "identity", "chunked", "none", "binary" -> next;
      case "gzip", "x-gzip", "deflate", "br", "zstd" ->
          new Peek(
              HEAD_BYTES,
              (bytes, from, to, afterGap) ->
                  afterGap ? Body.NONE : decoder(name, origin, next, bytes, from, to));
      default -> {
        origin.count(WireCounter.UNSUPPORTED_CODING);
        yield next;
      }
    };
  }

  private static Body decoder(
      String name, Origin origin, Body next, ByteBuf head, int from, int to) {
    if (name.equals("br")) {
      int window = brotliWindow(head.getByte(from));
      return new PullDecoder(origin, next, window, window, BrotliInputStream::new);
    }
    if (Text.startsWith(head, from, to, "\037\213")) {
      return new Inflate(origin, next, Inflate.Wrapper.GZIP);
    }
    if (name.equals("deflate")) {
      // Many servers leave out the zlib header that the standard asks for.
      int header = to - from >= 2 ? head.getUnsignedShort(from) : 0;
      boolean zlib = (header & 0x8f20) == 0x0800 && header % 31 == 0;
      return new Inflate(origin, next, zlib ? Inflate.Wrapper.ZLIB : Inflate.Wrapper.NONE);
    }
    if (name.equals("zstd") && Text.startsWith(head, from, to, "\050\265\057\375")) {
      return new PullDecoder(
          origin, next, ZSTD_MIN_WINDOW_BYTES, ZSTD_MAX_WINDOW_BYTES, ZstdInputStream::new);
    }
    origin.count(WireCounter.MALFORMED_COMPRESSION);
    return next;
  }

  /** RFC 7932, section 9.1. Windows below 128 KiB are rounded up. */
  private static int brotliWindow(int firstByte) {
    return 1 << 17 + ((firstByte & 1) == 0 ? 0 : firstByte >> 1 & 7);
  }
}
