package org.soundtoll.fingerprint.mp4;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Queue;
import org.soundtoll.fingerprint.AudioInput;
import org.soundtoll.fingerprint.MemoryBudget;
import org.soundtoll.fingerprint.UnreadableAudioException;
import org.soundtoll.fingerprint.block.Bytes;
import org.soundtoll.fingerprint.block.Missing;

/** Holds media that came before its index, gaps and all, and plays it back once. */
final class Spool implements AudioInput {
  private static final long MAX_BYTES = 256L << 20;
  private static final int PIECE_BYTES = 16 << 10;
  private static final int PIECE_OVERHEAD_BYTES = 96;

  private final Queue<Object> pieces = new ArrayDeque<>();
  private final MemoryBudget budget;
  private long held;

  Spool(MemoryBudget budget) {
    this.budget = budget;
  }

  /** Takes everything up to that offset of the file. */
  void record(Bytes bytes, long until) throws IOException {
    while (bytes.position() < until) {
      long left = until - bytes.position();
      bytes.fill((int) Math.min(left, PIECE_BYTES));
      int count = (int) Math.min(left, bytes.available());
      reserve(count + PIECE_OVERHEAD_BYTES);
      if (count > 0) {
        pieces.add(ByteBuffer.wrap(bytes.take(count)));
        continue;
      }
      long from = bytes.position();
      Missing before = bytes.missing();
      if (!bytes.crossGap()) {
        return;
      }
      pieces.add(new Gap(bytes.position() - from, bytes.missing().isOnlyLostSince(before)));
    }
  }

  private void reserve(long bytes) throws UnreadableAudioException {
    if (held + bytes > MAX_BYTES || !budget.tryTake(bytes)) {
      throw new UnreadableAudioException(
          "the MP4 index comes after more media than can be held (" + (held >> 20) + " MiB)");
    }
    held += bytes;
  }

  @Override
  public int read(byte[] into, int offset, int length) {
    if (!(pieces.peek() instanceof ByteBuffer piece)) {
      return pieces.isEmpty() ? -1 : 0;
    }
    int count = Math.min(length, piece.remaining());
    piece.get(into, offset, count);
    if (!piece.hasRemaining()) {
      pieces.remove();
    }
    return count;
  }

  @Override
  public Gap takeGap() {
    return (Gap) pieces.remove();
  }

  void release() {
    pieces.clear();
    budget.give(held);
    held = 0;
  }
}
