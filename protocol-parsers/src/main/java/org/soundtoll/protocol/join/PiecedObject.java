package org.soundtoll.protocol.join;

import io.netty.buffer.ByteBuf;
import org.soundtoll.protocol.Transfer;
import org.soundtoll.protocol.TransferEnd;
import org.soundtoll.protocol.WireCounter;

/**
 * A torrent's content. A block's place is its piece and an offset in that, and only the torrent
 * file gives the length of a piece. So blocks beyond the first piece wait, at {@code piece << 32 |
 * offset}, until the furthest end of a block in any piece has stood long enough to be that length.
 */
final class PiecedObject extends JoinedObject {
  private static final int BLOCK_BYTES = 16 << 10;
  private static final int STEADY_BYTES = 1 << 20;

  private long pieceBytes;
  private boolean pieceBytesKnown;
  private long bytesSinceGrowth;
  private long highestPiece;

  /** Where the content ends in the highest piece, if a short block has shown that; otherwise 0. */
  private long lastPieceBytes;

  /** Bytes that the mirror lost together with the header that would have placed them. */
  private long unplacedBytes;

  private long unacknowledgedBytes;

  PiecedObject(Joiner joiner, Transfer transfer) {
    super(joiner, transfer);
  }

  Part block(long piece, long begin, int length, long lostBefore) {
    unplacedBytes += lostBefore;
    boolean fits = measure(piece, begin + length, length);
    return new Part(this) {
      @Override
      void data(long offset, ByteBuf bytes, int from, int to) {
        if (fits) {
          assembly.put(place(piece, begin + offset), bytes, from, to);
        }
      }

      @Override
      void lost(long offset, long lost) {
        if (fits) {
          assembly.lose(place(piece, begin + offset), lost);
        }
      }

      @Override
      void end(long received, boolean complete) {
        bytesSinceGrowth += received;
        // Nearly every torrent's pieces are a power of two long. Others wait for all their blocks.
        boolean steady =
            highestPiece > 0
                && Long.bitCount(pieceBytes) == 1
                && bytesSinceGrowth >= STEADY_BYTES + 2 * pieceBytes;
        if (steady || assembly.position() + assembly.heldLength() == totalBytes()) {
          settlePieceLength();
        }
      }

      @Override
      void settled(long received, TransferEnd end) {
        unacknowledgedBytes += end.unacknowledgedBytes();
      }
    };
  }

  @Override
  boolean isComplete() {
    return pieceBytesKnown && assembly.position() == totalBytes();
  }

  @Override
  void skipHole() {
    if (!pieceBytesKnown) {
      settlePieceLength();
      return;
    }
    long hole = assembly.firstHeld() - assembly.position();
    boolean delivered = hole <= unplacedBytes;
    unplacedBytes -= delivered ? hole : 0;
    output.gap(hole, delivered);
    assembly.seek(assembly.firstHeld());
  }

  @Override
  long unacknowledgedBytes() {
    return unacknowledgedBytes;
  }

  /** Returns false for a block that the piece length already settled on has no room for. */
  private boolean measure(long piece, long end, int length) {
    if (end > pieceBytes && pieceBytesKnown) {
      count(WireCounter.MALFORMED_BITTORRENT);
      return false;
    }
    if (end > pieceBytes) {
      pieceBytes = end;
      bytesSinceGrowth = 0;
    }
    if (piece > highestPiece) {
      highestPiece = piece;
      lastPieceBytes = 0;
    }
    if (piece == highestPiece && length % BLOCK_BYTES != 0 && Integer.bitCount(length) > 1) {
      lastPieceBytes = end;
    }
    return true;
  }

  private long totalBytes() {
    return lastPieceBytes == 0 ? -1 : highestPiece * pieceBytes + lastPieceBytes;
  }

  private long place(long piece, long offset) {
    return (pieceBytesKnown ? piece * pieceBytes : piece << 32) + offset;
  }

  private void settlePieceLength() {
    if (!pieceBytesKnown) {
      pieceBytesKnown = true;
      assembly.remap(waiting -> place(waiting >>> 32, waiting & 0xffff_ffffL));
    }
  }
}
