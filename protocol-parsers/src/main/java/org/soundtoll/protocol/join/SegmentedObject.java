package org.soundtoll.protocol.join;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.TreeMap;
import org.soundtoll.protocol.Transfer;
import org.soundtoll.protocol.TransferEnd;
import org.soundtoll.protocol.content.Origin;

/**
 * Consecutive HLS segments, end to end. A segment's length is known only when it ends, so each has
 * a slot of its own, at {@code slot << 32}. Slot 0 is the initialisation segment's.
 */
final class SegmentedObject extends JoinedObject {
  static final long MAX_SEGMENT_BYTES = 1L << 31;

  /** Players fetch a few segments at once. With this many waiting, the one before was skipped. */
  private static final int MAX_WAITING_SEGMENTS = 5;

  /** A longer jump is no skip: the numbers are times. */
  private static final int MAX_SKIPPED_SEGMENTS = 100;

  private static final int MAX_INITIALISATION_BYTES = 16 << 10;
  private static final long NO_SLOT = 1;
  private static final long MIDDLE_SLOT = 1L << 29;

  /** The lengths of ended segments that are not passed on yet. */
  private final TreeMap<Long, Long> lengths = new TreeMap<>();

  private final ByteBuf initialisation = Unpooled.buffer(0, MAX_INITIALISATION_BYTES);
  private long numberOfMiddleSlot = -1;
  private long firstSlot = -1;
  private long lastSlot = -1;
  private long typicalBytes;
  private long unacknowledgedBytes;
  private long startedMillis;
  private Transfer latest;

  SegmentedObject(Joiner joiner, Transfer transfer, boolean fragmented) {
    super(joiner, transfer);
    this.latest = transfer;
    this.startedMillis = joiner.nowMillis;
    assembly.seek(fragmented ? 0 : NO_SLOT << 32);
  }

  Part segment(SegmentPlace place, Transfer carrier) {
    latest = carrier;
    long slot = slotOf(place);
    firstSlot = place.first() ? slot : firstSlot;
    lastSlot = place.last() ? slot : lastSlot;
    moveOn();
    return new Part(this) {
      private boolean headLost;

      @Override
      void data(long offset, ByteBuf bytes, int from, int to) {
        if (slot == 0 && offset == initialisation.writerIndex()) {
          initialisation.writeBytes(
              bytes, from, Math.min(to - from, initialisation.maxWritableBytes()));
        }
        assembly.put((slot << 32) + offset, bytes, from, to);
      }

      @Override
      void lost(long offset, long length) {
        headLost |= offset == 0;
        assembly.lose((slot << 32) + offset, length);
      }

      @Override
      void end(long length, boolean complete) {
        // One that broke off may be fetched again. With its head, its length was lost too.
        if ((complete || headLost) && slot >= currentSlot()) {
          lengths.put(slot, length);
          typicalBytes = length;
          moveOn();
        }
      }

      @Override
      void settled(long length, TransferEnd end) {
        unacknowledgedBytes += end.unacknowledgedBytes();
      }
    };
  }

  @Override
  boolean isComplete() {
    return lastSlot >= 0 && currentSlot() > lastSlot;
  }

  @Override
  void skipHole() {
    long next = assembly.firstHeld();
    long skipped = (next >>> 32) - currentSlot();
    if (currentSlot() > NO_SLOT && skipped <= MAX_SKIPPED_SEGMENTS) {
      long missing = skipped * typicalBytes + (int) next - (int) assembly.position();
      output.gap(Math.max(1, missing), false);
    }
    assembly.seek(next);
    moveOn();
  }

  @Override
  long unacknowledgedBytes() {
    return unacknowledgedBytes;
  }

  @Override
  long ownBytes() {
    return initialisation.capacity() + lengths.size() * 96L;
  }

  @Override
  public boolean listsSegments() {
    return true;
  }

  private long slotOf(SegmentPlace place) {
    if (place.number() == SegmentPlace.INITIALISATION) {
      return 0;
    }
    if (numberOfMiddleSlot < 0) {
      numberOfMiddleSlot = place.number();
    }
    return Math.clamp(MIDDLE_SLOT + place.number() - numberOfMiddleSlot, 2, 2 * MIDDLE_SLOT);
  }

  private long currentSlot() {
    return assembly.position() >>> 32;
  }

  /** Steps over the ends of the segments that have been passed on whole. */
  private void moveOn() {
    while (true) {
      long slot = currentSlot();
      lengths.headMap(slot).clear();
      Long length = lengths.get(slot);
      if (slot == NO_SLOT && firstSlot > 0) {
        assembly.seek(firstSlot << 32);
      } else if (length != null && assembly.position() >= (slot << 32) + length) {
        cutIfDue();
        assembly.seek(slot + 1 << 32);
      } else {
        break;
      }
    }
    if (lengths.size() >= MAX_WAITING_SEGMENTS && assembly.holds()) {
      skipHole();
    }
  }

  /** A live stream never ends, so it is cut into transfers for its results to appear. */
  private void cutIfDue() {
    if (isOpen() && nowMillis() - startedMillis >= options().streamCut().toMillis()) {
      startedMillis = nowMillis();
      output.end(false);
      transfer = latest;
      unacknowledgedBytes = 0;
      output.start(new Origin(this).open());
      int length = initialisation.writerIndex();
      output.data(initialisation.duplicate(), 0, length);
    }
  }
}
