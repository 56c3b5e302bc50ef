package org.soundtoll.protocol.join;

import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.soundtoll.protocol.Transfer;
import org.soundtoll.protocol.TransferEnd;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.content.Feed;
import org.soundtoll.protocol.content.Site;
import org.soundtoll.protocol.core.Loop;

/**
 * An object whose parts come separately. It lives in the sequencer. Once it has ended, or its sink
 * has lost interest, it stays for a while with nothing held, so that late parts are dropped.
 */
abstract class JoinedObject implements Site {
  final Feed output = new Feed();
  final Assembly assembly = new Assembly(output, () -> count(WireCounter.CONFLICTING_OVERLAP));
  final Joiner joiner;

  /** Names the flow that brought the first part. */
  Transfer transfer;

  /** Belongs to {@link ObjectNames}. */
  List<ObjectKey> keys = List.of();

  long lastActiveMillis;

  /** Parts that have begun and are not settled. The object does not time out while it has any. */
  int openParts;

  private Instant endTime;
  private boolean accepted = true;
  private long chargedBytes;
  private long accountedBytes;

  JoinedObject(Joiner joiner, Transfer transfer) {
    this.joiner = joiner;
    this.transfer = transfer;
    this.endTime = transfer.start();
  }

  /** Whether every byte has been passed on. */
  abstract boolean isComplete();

  /** Passes the hole before the first waiting run as a gap. */
  abstract void skipHole();

  abstract long unacknowledgedBytes();

  final boolean isOpen() {
    return output.wanted();
  }

  final void partSettled(TransferEnd end) {
    openParts--;
    accepted &= end.accepted();
    endTime = end.time().isAfter(endTime) ? end.time() : endTime;
  }

  /** Follows every change: keeps the object within its limits, and ends it if it is complete. */
  final void update() {
    while (isOpen() && heldBytes() > options().maxObjectJoinBytes()) {
      count(WireCounter.MAX_OBJECT_JOIN_BYTES);
      abandonHole();
    }
    while (isOpen() && assembly.islands() > options().maxPendingRanges()) {
      count(WireCounter.MAX_PENDING_RANGES);
      abandonHole();
    }
    if (openParts == 0 && isComplete()) {
      output.end(true);
    }
    account();
  }

  final void abandonHoles() {
    while (isOpen() && heldBytes() > 0) {
      abandonHole();
    }
    account();
  }

  final void finish() {
    abandonHoles();
    output.end(isComplete());
    account();
  }

  /** The memory of the bytes that wait. */
  long heldBytes() {
    return assembly.heldBytes();
  }

  void dropHeld() {
    assembly.clear();
  }

  /** Memory beside the waiting runs. */
  long ownBytes() {
    return 0;
  }

  private void abandonHole() {
    count(WireCounter.ABANDONED_HOLE);
    skipHole();
  }

  private void account() {
    if (!isOpen()) {
      dropHeld();
    }
    long bytes = isOpen() ? heldBytes() + chargedBytes + ownBytes() : 0;
    loop().counters().add(WireCounter.JOIN_BYTES, bytes - accountedBytes);
    accountedBytes = bytes;
  }

  @Override
  public final Loop loop() {
    return joiner.loop;
  }

  @Override
  public final void charge(long bytes) {
    chargedBytes += bytes;
  }

  @Override
  public final long nowMillis() {
    return joiner.nowMillis;
  }

  @Override
  public final Transfer describe() {
    return transfer;
  }

  @Override
  public final long mark() {
    return 0;
  }

  @Override
  public final void carrying() {}

  @Override
  public final void settle(long mark, long size, boolean whole, Consumer<TransferEnd> then) {
    long unacknowledged = Math.min(size, unacknowledgedBytes());
    then.accept(new TransferEnd(endTime, whole, unacknowledged, accepted, List.of()));
  }
}
