package org.soundtoll.protocol.join;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.content.Feed;

/**
 * Puts bytes that come with their offsets in order. Those that are next pass in place, and later
 * ones are copied and wait. The first copy of a byte wins.
 */
final class Assembly {
  private static final int OVERHEAD_BYTES = 112;

  /** Bytes that wait, or with none a stretch that only the mirror lost. */
  private record Run(long length, byte @Nullable [] bytes) {
    long cost() {
      return OVERHEAD_BYTES + (bytes == null ? 0 : length);
    }
  }

  private final TreeMap<Long, Run> runs = new TreeMap<>();
  private final Feed output;
  private final Runnable conflicts;
  private long position;
  private long heldBytes;
  private long heldLength;
  private int islands;

  /**
   * @param conflicts hears of each copy that disagrees with bytes that wait
   */
  Assembly(Feed output, Runnable conflicts) {
    this.conflicts = conflicts;
    this.output = output;
  }

  long position() {
    return position;
  }

  /** The memory that waiting runs take. */
  long heldBytes() {
    return heldBytes;
  }

  /** How much of the object they cover. */
  long heldLength() {
    return heldLength;
  }

  /** How many stretches wait, each behind a hole of its own. */
  int islands() {
    return islands;
  }

  boolean holds() {
    return !runs.isEmpty();
  }

  long firstHeld() {
    return runs.firstKey();
  }

  void put(long offset, ByteBuf bytes, int from, int to) {
    add(offset, to - from, bytes, from);
  }

  /** Marks bytes that reached the receiver unseen. */
  void lose(long offset, long length) {
    add(offset, length, null, 0);
  }

  /** Goes on at another offset, with nothing passed for what lies between. */
  void seek(long offset) {
    position = offset;
    release();
  }

  /** Gives every waiting run a new offset. Their order must not change. */
  void remap(LongUnaryOperator newOffset) {
    List<Map.Entry<Long, Run>> moved = new ArrayList<>();
    while (holds()) {
      moved.add(removeFirst());
    }
    moved.forEach(entry -> keep(newOffset.applyAsLong(entry.getKey()), entry.getValue()));
    release();
  }

  void clear() {
    runs.clear();
    heldBytes = 0;
    heldLength = 0;
    islands = 0;
  }

  private void add(long offset, long length, @Nullable ByteBuf bytes, int from) {
    long end = offset + length;
    for (long at = Math.max(offset, position); at < end; at = Math.max(at, position)) {
      Map.Entry<Long, Run> before = runs.floorEntry(at);
      if (before != null && before.getKey() + before.getValue().length > at) {
        long stop = Math.min(end, before.getKey() + before.getValue().length);
        byte[] first = before.getValue().bytes;
        if (first != null
            && bytes != null
            && !ByteBufUtil.equals(
                Unpooled.wrappedBuffer(first),
                (int) (at - before.getKey()),
                bytes.setIndex(from, from + (int) length),
                from + (int) (at - offset),
                (int) (stop - at))) {
          conflicts.run();
        }
        at = stop;
        continue;
      }
      Long after = runs.higherKey(at);
      long stop = after == null ? end : Math.min(end, after);
      int index = from + (int) (at - offset);
      if (at == position) {
        pass(bytes, index, stop - at);
        release();
      } else if (bytes == null) {
        keep(at, new Run(stop - at, null));
      } else {
        byte[] copy = new byte[(int) (stop - at)];
        bytes.getBytes(index, copy);
        keep(at, new Run(copy.length, copy));
      }
      at = stop;
    }
  }

  private void keep(long offset, Run run) {
    Map.Entry<Long, Run> before = runs.lowerEntry(offset);
    boolean joinsBefore = before != null && before.getKey() + before.getValue().length == offset;
    islands += 1 - (joinsBefore ? 1 : 0) - (runs.containsKey(offset + run.length) ? 1 : 0);
    runs.put(offset, run);
    heldBytes += run.cost();
    heldLength += run.length;
  }

  private Map.Entry<Long, Run> removeFirst() {
    Map.Entry<Long, Run> first = runs.pollFirstEntry();
    islands -= runs.containsKey(first.getKey() + first.getValue().length) ? 0 : 1;
    heldBytes -= first.getValue().cost();
    heldLength -= first.getValue().length;
    return first;
  }

  private void release() {
    while (holds() && firstHeld() <= position) {
      Map.Entry<Long, Run> first = removeFirst();
      Run run = first.getValue();
      long passed = position - first.getKey();
      if (passed < run.length) {
        ByteBuf bytes = run.bytes == null ? null : Unpooled.wrappedBuffer(run.bytes);
        pass(bytes, (int) passed, run.length - passed);
      }
    }
  }

  private void pass(@Nullable ByteBuf bytes, int from, long length) {
    position += length;
    if (bytes == null) {
      output.gap(length, true);
    } else {
      output.data(bytes, from, from + (int) length);
    }
  }
}
