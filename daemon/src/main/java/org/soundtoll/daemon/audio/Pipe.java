package org.soundtoll.daemon.audio;

import io.netty.buffer.ByteBuf;
import java.io.InterruptedIOException;
import java.util.Arrays;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.AudioInput;

/**
 * Carries one transfer from its event loop to its decoder, in chunks, so that the decoder does not
 * wake for each packet. The loop calls the package's methods, and the decoder the public ones.
 */
final class Pipe implements AudioInput {
  private static final int CHUNK_BYTES = 32 << 10;
  private static final int MIN_CHUNK_COST_BYTES = 512;

  /** A chunk is the gaps, if any, then the bytes. Every chunk but the last draws on the budget. */
  private record Chunk(
      long lostBytes, long undeliveredBytes, byte[] data, boolean last, long sentAt) {
    int length() {
      return data.length;
    }
  }

  private final AudioStage stage;
  private final BlockingQueue<Chunk> queue = new LinkedBlockingQueue<>();
  private volatile long unacknowledgedBytes;

  // The loop's side.
  private byte @Nullable [] filling;
  private int filled;
  private long lostBefore;
  private long undeliveredBefore;

  // The decoder's side.
  private Chunk current = new Chunk(0, 0, new byte[0], false, 0);
  private long lostAhead;
  private long undeliveredAhead;
  private int position;

  Pipe(AudioStage stage) {
    this.stage = stage;
  }

  void write(ByteBuf bytes) {
    while (bytes.isReadable()) {
      filling = filling == null ? new byte[CHUNK_BYTES] : filling;
      int count = Math.min(CHUNK_BYTES - filled, bytes.readableBytes());
      bytes.readBytes(filling, filled, count);
      filled += count;
      if (filled == CHUNK_BYTES) {
        flush();
      }
    }
  }

  void gap(long length, boolean delivered) {
    flush();
    lostBefore += delivered ? length : 0;
    undeliveredBefore += delivered ? 0 : length;
  }

  void close(long unacknowledged) {
    flush();
    unacknowledgedBytes = unacknowledged;
    queue.add(new Chunk(lostBefore, undeliveredBefore, new byte[0], true, System.nanoTime()));
  }

  private static int cost(int length) {
    return Math.max(length, MIN_CHUNK_COST_BYTES);
  }

  /** Bytes that find no room become a gap, as if the mirror had lost them. */
  private void flush() {
    if (filling == null || filled == 0) {
      return;
    }
    if (stage.reserve(cost(filled))) {
      // Between gaps a chunk may be one packet, and is not to hold a whole buffer.
      boolean full = filled == CHUNK_BYTES;
      byte[] data = full ? filling : Arrays.copyOf(filling, filled);
      queue.add(new Chunk(lostBefore, undeliveredBefore, data, false, System.nanoTime()));
      filling = full ? null : filling;
      lostBefore = 0;
      undeliveredBefore = 0;
    } else {
      lostBefore += filled;
    }
    filled = 0;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws InterruptedIOException {
    while (lostAhead + undeliveredAhead == 0 && position == current.length()) {
      if (current.last()) {
        return -1;
      }
      advance();
    }
    if (lostAhead + undeliveredAhead > 0) {
      return 0;
    }
    int count = Math.min(length, current.length() - position);
    System.arraycopy(current.data(), position, into, offset, count);
    position += count;
    return count;
  }

  @Override
  public Gap takeGap() {
    Gap gap = undeliveredAhead > 0 ? new Gap(undeliveredAhead, false) : new Gap(lostAhead, true);
    lostAhead = gap.delivered() ? 0 : lostAhead;
    undeliveredAhead = 0;
    return gap;
  }

  @Override
  public long undeliveredTail() throws InterruptedIOException {
    long unread = drain();
    return Math.max(0, unacknowledgedBytes - unread);
  }

  /** Discards all up to the end, which gives its room back, and returns how much that was. */
  long drain() throws InterruptedIOException {
    long unread = (long) current.length() - position;
    while (!current.last()) {
      advance();
      unread += current.length();
    }
    return unread;
  }

  private void advance() throws InterruptedIOException {
    try {
      current = queue.take();
    } catch (InterruptedException e) {
      throw new InterruptedIOException("interrupted while waiting for audio");
    }
    if (!current.last()) {
      stage.release(cost(current.length()), System.nanoTime() - current.sentAt());
    }
    lostAhead = current.lostBytes();
    undeliveredAhead = current.undeliveredBytes();
    position = 0;
  }
}
