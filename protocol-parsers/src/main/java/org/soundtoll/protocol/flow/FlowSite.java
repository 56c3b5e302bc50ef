package org.soundtoll.protocol.flow;

import java.time.Instant;
import java.util.function.Consumer;
import org.soundtoll.protocol.Carrier;
import org.soundtoll.protocol.Transfer;
import org.soundtoll.protocol.TransferEnd;
import org.soundtoll.protocol.content.Site;
import org.soundtoll.protocol.content.Verdict;
import org.soundtoll.protocol.core.Loop;

/** One direction of a flow, as the place where transfers begin and end. */
record FlowSite(
    Shard shard,
    Connection connection,
    Session session,
    Receipts receipts,
    int direction,
    Carrier carrier,
    Verdict verdict)
    implements Site {
  /** An ended transfer that waits, with what its sink may keep. */
  private static final int WAITING_BYTES = 1024;

  @Override
  public Loop loop() {
    return shard.loop;
  }

  @Override
  public void charge(long bytes) {
    session.charge(bytes);
  }

  @Override
  public long nowMillis() {
    return shard.nowMillis;
  }

  @Override
  public Transfer describe() {
    FlowIdentity identity = session.identity();
    return new Transfer(
        now(),
        identity.flowId(),
        identity.communityId(),
        identity.sender(direction),
        identity.sender(1 - direction),
        carrier.appProto());
  }

  @Override
  public long mark() {
    return connection.stream(direction).current;
  }

  @Override
  public void carrying() {
    shard.carrying(connection.flow);
  }

  @Override
  public void settle(long mark, long size, boolean whole, Consumer<TransferEnd> then) {
    long to = connection.stream(direction).next;
    charge(WAITING_BYTES);
    receipts.await(
        direction,
        mark,
        to,
        wireBytes -> {
          // Codings make the object longer or shorter than its bytes on the wire.
          long unacknowledged =
              wireBytes == 0 ? 0 : Math.round((double) wireBytes / (to - mark) * size);
          verdict.whenDecided(
              () -> {
                charge(-WAITING_BYTES);
                try {
                  then.accept(
                      new TransferEnd(
                          now(), whole, unacknowledged, verdict.accepted(), verdict.recipients()));
                } catch (RuntimeException e) {
                  loop().failed(e);
                }
              });
        });
  }

  private Instant now() {
    return Instant.ofEpochSecond(0, connection.epochNanos);
  }
}
