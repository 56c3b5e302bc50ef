package org.soundtoll.protocol.bittorrent;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.Carrier;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.content.Feed;
import org.soundtoll.protocol.content.Verdict;
import org.soundtoll.protocol.core.Text;
import org.soundtoll.protocol.join.ObjectKey;
import org.soundtoll.protocol.stream.Conversation;
import org.soundtoll.protocol.stream.FlowParser;
import org.soundtoll.protocol.stream.Side;

/**
 * After the handshake each message is a length, a type and a payload. Only type 7 matters: a piece
 * number, an offset and a block, which goes to the joiner under the torrent and its receiver.
 */
final class PeerParser extends FlowParser {
  private static final int HANDSHAKE_BYTES = 68;
  private static final int INFO_HASH_OFFSET = 28;
  private static final int INFO_HASH_BYTES = 20;
  private static final int PIECE = 7;
  private static final int PIECE_HEADER_BYTES = 13;
  private static final int MAX_MESSAGE_BYTES = 1 << 20;
  private static final int MAX_PIECES = 1 << 24;
  private static final int MAX_PIECE_BYTES = 1 << 28;

  /** The start of a message with a block of 16 KiB, the size that all clients ask for. */
  private static final String USUAL_BLOCK = "\000\000\100\011\007\000";

  private enum State {
    HANDSHAKE,
    HEADER,
    PAYLOAD,
    LOST
  }

  private final Conversation flow;
  private final Peer client = new Peer(Side.CLIENT);
  private final Peer server = new Peer(Side.SERVER);
  private String infoHash = "";

  PeerParser(Conversation flow) {
    this.flow = flow;
  }

  @Override
  protected int data(Side sender, ByteBuf bytes, int from, int to) {
    return (sender == Side.CLIENT ? client : server).data(bytes, from, to);
  }

  @Override
  protected void gap(Side sender, long length, boolean delivered) {
    (sender == Side.CLIENT ? client : server).gap(length, delivered);
  }

  @Override
  protected void close() {
    client.block.end(false);
    server.block.end(false);
  }

  private final class Peer {
    final Feed block = new Feed();
    private final ByteBuf header = Unpooled.wrappedBuffer(new byte[HANDSHAKE_BYTES]).clear();
    private final Side side;
    private State state = State.HANDSHAKE;
    private @Nullable ObjectKey key;
    private long remaining;
    private long lostBytes;

    Peer(Side side) {
      this.side = side;
    }

    int data(ByteBuf bytes, int from, int to) {
      if (state == State.LOST) {
        int found = Text.indexOf(bytes, from, to, USUAL_BLOCK);
        lostBytes += (found < 0 ? to : found) - from;
        state = found < 0 ? State.LOST : State.HEADER;
        return found < 0 ? to : found;
      }
      if (state == State.PAYLOAD) {
        int end = from + (int) Math.min(remaining, to - from);
        block.data(bytes, from, end);
        consume(end - from);
        return end;
      }
      int taken = Math.min(to - from, headerBytes() - header.writerIndex());
      header.writeBytes(bytes, from, taken);
      if (header.writerIndex() == headerBytes()) {
        startPayload();
        header.clear();
      }
      return from + taken;
    }

    void gap(long length, boolean delivered) {
      long inside = state == State.PAYLOAD ? Math.min(length, remaining) : 0;
      if (inside > 0) {
        block.gap(inside, delivered);
        consume(inside);
      }
      if (length > inside) {
        lostBytes += delivered ? length - inside : 0;
        header.clear();
        state = State.LOST;
      }
    }

    /** How long the header is, as far as what has been read of it tells. */
    private int headerBytes() {
      if (state == State.HANDSHAKE) {
        return HANDSHAKE_BYTES;
      }
      if (header.writerIndex() < 4 || header.getInt(0) == 0) {
        return 4;
      }
      return header.writerIndex() > 4 && header.getByte(4) == PIECE ? PIECE_HEADER_BYTES : 5;
    }

    private void startPayload() {
      if (state == State.HANDSHAKE) {
        infoHash = ByteBufUtil.hexDump(header, INFO_HASH_OFFSET, INFO_HASH_BYTES);
        state = State.HEADER;
        return;
      }
      remaining = header.getUnsignedInt(0) + 4 - header.writerIndex();
      boolean piece = header.writerIndex() == PIECE_HEADER_BYTES;
      if (remaining < 0
          || remaining > MAX_MESSAGE_BYTES
          || piece && header.getUnsignedInt(5) >= MAX_PIECES
          || piece && header.getUnsignedInt(9) >= MAX_PIECE_BYTES) {
        flow.count(WireCounter.MALFORMED_BITTORRENT);
        state = State.LOST;
        return;
      }
      if (piece && remaining > 0 && !infoHash.isEmpty()) {
        startBlock(header.getInt(5), header.getInt(9));
      }
      state = State.PAYLOAD;
      consume(0);
    }

    private void startBlock(int piece, int begin) {
      if (key == null) {
        key = ObjectKey.of(flow.receiver(side.other()), infoHash);
      }
      block.start(
          flow.joiner()
              .block(
                  flow.site(side, Carrier.BITTORRENT, Verdict.ACCEPTED),
                  key,
                  piece,
                  begin,
                  (int) remaining,
                  lostBytes));
      lostBytes = 0;
    }

    private void consume(long bytes) {
      remaining -= bytes;
      if (remaining == 0) {
        block.end(true);
        state = State.HEADER;
      }
    }
  }
}
