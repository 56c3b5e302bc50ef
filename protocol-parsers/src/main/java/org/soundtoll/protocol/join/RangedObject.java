package org.soundtoll.protocol.join;

import io.netty.buffer.ByteBuf;
import java.util.LinkedHashSet;
import org.soundtoll.protocol.Transfer;
import org.soundtoll.protocol.TransferEnd;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.content.Origin;

/** An object that is fetched or sent in byte ranges. */
final class RangedObject extends JoinedObject {
  private static final int SPAN_BYTES = 96;

  /** Its length, or -1 if no header said. */
  private long totalBytes;

  private final Spans sent = new Spans();
  private final Spans acknowledged = new Spans();
  private final LinkedHashSet<HeadlessRange> unplaced = new LinkedHashSet<>();
  private long unplacedBytes;

  RangedObject(Joiner joiner, Transfer transfer, long totalBytes) {
    super(joiner, transfer);
    this.totalBytes = totalBytes;
  }

  long totalBytes() {
    return totalBytes;
  }

  void learnTotal(long bytes) {
    totalBytes = totalBytes < 0 ? bytes : totalBytes;
  }

  void holding(HeadlessRange range, long moreBytes) {
    unplaced.add(range);
    unplacedBytes += moreBytes;
  }

  void placed(HeadlessRange range, long heldBytes) {
    unplaced.remove(range);
    unplacedBytes -= heldBytes;
  }

  Part range(long start) {
    return new Part(this) {
      @Override
      void data(long offset, ByteBuf bytes, int from, int to) {
        assembly.put(start + offset, bytes, from, to);
      }

      @Override
      void lost(long offset, long length) {
        assembly.lose(start + offset, length);
      }

      @Override
      void settled(long length, TransferEnd end) {
        note(start, length, end);
      }
    };
  }

  /** Carries on a download that broke off, in place of the little that was passed on so far. */
  void adopt(Origin origin, Body body, long length, TransferEnd end) {
    output.start(body);
    origin.attach(this);
    openParts++;
    partSettled(end);
    note(0, length, end);
    assembly.seek(length);
  }

  @Override
  boolean isComplete() {
    return assembly.position() == totalBytes && unacknowledgedBytes() == 0;
  }

  @Override
  long heldBytes() {
    return super.heldBytes() + unplacedBytes;
  }

  @Override
  void dropHeld() {
    super.dropHeld();
    while (!unplaced.isEmpty()) {
      unplaced.removeFirst().drop();
    }
    unplacedBytes = 0;
  }

  @Override
  void skipHole() {
    if (!unplaced.isEmpty()) {
      unplaced.getFirst().place(0);
      return;
    }
    output.gap(assembly.firstHeld() - assembly.position(), false);
    assembly.seek(assembly.firstHeld());
  }

  /** What one range failed to deliver, another may have. */
  @Override
  long unacknowledgedBytes() {
    return sent.bytes() - acknowledged.bytes();
  }

  @Override
  long ownBytes() {
    return (long) SPAN_BYTES * (sent.count() + acknowledged.count());
  }

  void note(long start, long length, TransferEnd end) {
    sent.add(start, start + length);
    acknowledged.add(start, start + length - end.unacknowledgedBytes());
  }
}
