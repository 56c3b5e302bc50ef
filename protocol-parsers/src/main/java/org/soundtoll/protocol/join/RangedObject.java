package org.soundtoll.protocol.join;

import io.netty.buffer.ByteBuf;
import org.soundtoll.protocol.Transfer;
import org.soundtoll.protocol.TransferEnd;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.content.Origin;

/** An object that is fetched or sent in byte ranges. */
final class RangedObject extends JoinedObject {
  private static final int SPAN_BYTES = 96;

  /** Its length, or -1 if the server did not say. */
  private final long totalBytes;

  private final Spans sent = new Spans();
  private final Spans acknowledged = new Spans();

  RangedObject(Joiner joiner, Transfer transfer, long totalBytes) {
    super(joiner, transfer);
    this.totalBytes = totalBytes;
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
  void skipHole() {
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

  private void note(long start, long length, TransferEnd end) {
    sent.add(start, start + length);
    acknowledged.add(start, start + length - end.unacknowledgedBytes());
  }
}
