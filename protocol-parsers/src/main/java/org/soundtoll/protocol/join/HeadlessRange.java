package org.soundtoll.protocol.join;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.TransferEnd;

/**
 * A range whose response header the mirror lost. Its offsets count that header, whose length shows
 * only at the end, as the excess over what was asked for. So its bytes wait until then.
 */
final class HeadlessRange extends Part {
  /** A greater excess means that the server sent something other than the range. */
  private static final int MAX_HEADER_BYTES = 16 << 10;

  private static final int RUN_BYTES = 64;

  /** With no bytes, a stretch that only the mirror lost. */
  private record Run(long offset, long length, byte @Nullable [] bytes) {}

  private final RangedObject ranged;
  private final long start;
  private final long last;
  private final List<Run> runs = new ArrayList<>();
  private long heldBytes;

  /** Negative until it is placed. */
  private long headerBytes = -1;

  /**
   * @param last the last byte that was asked for, or -1 for the rest of the object
   */
  HeadlessRange(RangedObject object, long start, long last) {
    super(object);
    this.ranged = object;
    this.start = start;
    this.last = last;
  }

  @Override
  void data(long offset, ByteBuf bytes, int from, int to) {
    add(new Run(offset, (long) to - from, ByteBufUtil.getBytes(bytes, from, to - from)));
  }

  @Override
  void lost(long offset, long length) {
    add(new Run(offset, length, null));
  }

  @Override
  void end(long length, boolean complete) {
    long stop = stop();
    long excess = length - (stop - start);
    place(stop > start && excess > 0 && excess <= MAX_HEADER_BYTES ? excess : 0);
  }

  @Override
  void settled(long length, TransferEnd end) {
    ranged.note(start, length - headerBytes, end);
  }

  /** With a header of 0, bytes land a little late, which costs most formats only a frame. */
  void place(long header) {
    if (headerBytes < 0) {
      headerBytes = header;
      ranged.placed(this, heldBytes);
      runs.forEach(this::pass);
      runs.clear();
    }
  }

  /** Its object has ended, so no more calls come. */
  void drop() {
    runs.clear();
  }

  /** Where the range ends, or -1 if that is unknown. */
  private long stop() {
    long total = ranged.totalBytes();
    return last < 0 || (total >= 0 && last >= total) ? total : last + 1;
  }

  private void add(Run run) {
    if (headerBytes >= 0) {
      pass(run);
      return;
    }
    long cost = RUN_BYTES + (run.bytes == null ? 0 : run.length);
    runs.add(run);
    heldBytes += cost;
    ranged.holding(this, cost);
  }

  private void pass(Run run) {
    long from = Math.clamp(headerBytes - run.offset, 0, run.length);
    long at = start + run.offset + from - headerBytes;
    // A long gap may take later responses too, which deliver nothing of this range. Bytes may run
    // on only while no header has shown that the server honours ranges.
    boolean bounded = stop() >= 0 && (run.bytes == null || ranged.totalBytes() >= 0);
    long length = bounded ? Math.clamp(stop() - at, 0, run.length - from) : run.length - from;
    if (run.bytes == null) {
      ranged.assembly.lose(at, length);
    } else {
      ranged.assembly.put(at, Unpooled.wrappedBuffer(run.bytes), (int) from, (int) (from + length));
    }
  }
}
