package org.soundtoll.protocol.http2;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http2.DefaultHttp2HeadersDecoder;
import io.netty.handler.codec.http2.EmptyHttp2Headers;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2Headers;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.core.Account;

/** Gathers and decompresses the header blocks of one direction. */
final class HeaderBlock {
  /** The largest dynamic table that browsers offer. The peer's offer may not be visible. */
  private static final int TABLE_BYTES = 64 << 10;

  private static final int MAX_TABLE_CHARGE_BYTES = 3 * TABLE_BYTES;

  private final Account account;
  private @Nullable DefaultHttp2HeadersDecoder decoder;
  private ByteBuf bytes = Unpooled.EMPTY_BUFFER;
  private boolean damaged;
  private long tableCharge;

  HeaderBlock(Account account) {
    this.account = account;
  }

  void start() {
    account.charge(-2L * bytes.writerIndex());
    bytes = Unpooled.EMPTY_BUFFER;
  }

  /** Later blocks refer to what a lost one put in the table, so none can be trusted. */
  void damage() {
    damaged = true;
    start();
  }

  void add(ByteBuf more, int from, int to) {
    if (!damaged && (long) bytes.writerIndex() + (to - from) > account.options().maxHeaderBytes()) {
      account.count(WireCounter.MAX_HEADER_BYTES);
      damage();
    }
    if (!damaged) {
      bytes = bytes.isReadable() ? bytes : Unpooled.buffer(to - from);
      bytes.writeBytes(more, from, to - from);
      account.charge(2L * (to - from));
    }
  }

  int promisedStream() {
    return bytes.writerIndex() < 4 ? 0 : bytes.getInt(0) & Integer.MAX_VALUE;
  }

  /** The fields after the frame's own first bytes, or none if they cannot be read. */
  Http2Headers decode(int skippedBytes) {
    try {
      if (damaged || bytes.writerIndex() <= skippedBytes) {
        return EmptyHttp2Headers.INSTANCE;
      }
      if (decoder == null) {
        decoder = newDecoder();
      }
      long growth = Math.min(8L * bytes.writerIndex(), MAX_TABLE_CHARGE_BYTES - tableCharge);
      tableCharge += growth;
      account.charge(growth);
      return decoder.decodeHeaders(1, bytes.skipBytes(skippedBytes));
    } catch (Http2Exception e) {
      account.count(WireCounter.MALFORMED_HTTP2);
      damaged = true;
      return EmptyHttp2Headers.INSTANCE;
    } finally {
      start();
    }
  }

  private DefaultHttp2HeadersDecoder newDecoder() throws Http2Exception {
    DefaultHttp2HeadersDecoder fresh =
        new DefaultHttp2HeadersDecoder(false, account.options().maxHeaderBytes());
    fresh.maxHeaderTableSize(TABLE_BYTES);
    account.charge(TABLE_BYTES / 8); // Its array of entries.
    return fresh;
  }
}
