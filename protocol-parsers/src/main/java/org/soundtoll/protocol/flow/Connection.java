package org.soundtoll.protocol.flow;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.flow.Flow.Stage;
import org.soundtoll.protocol.flow.TcpStream.Held;
import org.soundtoll.protocol.packet.Segment;

/**
 * Reassembles both directions of a flow. A segment is parsed in place when it is next in its own
 * direction and all that it acknowledges has been parsed. Otherwise it is copied, and waits:
 *
 * <table>
 *   <caption>How long a segment waits before what it lacks is given up</caption>
 *   <tr><th>For<th>Time<th>Bytes held
 *   <tr><td>a handshake, or a first sign of the other direction<td>1 s<td>64 KiB
 *   <tr><td>bytes that were acknowledged, so only the mirror lacks them<td>1 s<td>1 MiB
 *   <tr><td>a retransmission, with no acknowledgements visible<td>10 s<td>the flow's limit
 *   <tr><td>a retransmission that the receiver also waits for<td>the flow's life<td>the same
 * </table>
 */
final class Connection {
  private static final long REORDER_MILLIS = 1000;
  private static final long RETRANSMIT_MILLIS = 10_000;
  private static final long QUIET_MILLIS = 2000;

  /** No sender tries again this soon after its last packet. A copy that does is the mirror's. */
  private static final long DUPLICATE_NANOS = 150_000_000;

  private static final int START_BYTES = 64 << 10;
  private static final int REORDER_BYTES = 1 << 20;

  /** Beyond any real receive window. */
  private static final int WINDOW_BYTES = 64 << 20;

  private static final int STRAYS_OF_A_NEW_CONNECTION = 4;
  private static final byte[] NO_BYTES = {};

  final Flow flow;
  private final Shard shard;
  private final TcpStream forward = new TcpStream();
  private final TcpStream backward = new TcpStream();
  private final Receipts receipts;
  private final Session session;

  /** Capture time of the bytes in hand, or else of the last packet. */
  long epochNanos;

  private long chargedBytes;
  private int strays;
  private boolean reset;
  private boolean retransmitting;
  private boolean watched;

  Connection(Shard shard, Flow flow) {
    this.shard = shard;
    this.flow = flow;
    this.receipts = new Receipts(this, shard.loop.options().trustOneDirection());
    this.session = new Session(shard, this, receipts);
    forward.seen = flow.seen(0);
    backward.seen = flow.seen(1);
  }

  TcpStream stream(int direction) {
    return direction == 0 ? forward : backward;
  }

  /** Takes up a flow in its middle, at a segment that starts a message. */
  void resumeAt(int direction, Segment segment) {
    TcpStream stream = stream(direction);
    TcpStream peer = stream(1 - direction);
    stream.startAt(stream.offsetOf(segment.payloadSequence()));
    peer.startAt(peer.offsetOf(segment.acknowledgement));
    peer.invisible = !peer.seen;
  }

  /** Whether the segment's payload lies outside any window that this connection could have. */
  boolean isStray(int direction, Segment segment) {
    TcpStream stream = stream(direction);
    if (!stream.seen || segment.length() == 0 && !segment.has(Segment.FIN | Segment.RST)) {
      return false;
    }
    long offset = stream.offsetOf(segment.sequence);
    return Math.abs(offset - stream.next) > WINDOW_BYTES && (stream.started || stream.holds());
  }

  /** Returns true once strays have come for so long that the ports must be in use again. */
  boolean countStray() {
    return ++strays >= STRAYS_OF_A_NEW_CONNECTION;
  }

  void accept(int direction, Segment segment) {
    TcpStream stream = stream(direction);
    TcpStream peer = stream(1 - direction);
    if (!stream.started || !peer.started) {
      startFromHandshake(0);
      startFromHandshake(1);
    }
    if (isStray(direction, segment)) {
      shard.counters.count(WireCounter.OUT_OF_WINDOW);
      return;
    }
    strays = 0;
    boolean afterPause = segment.epochNanos - epochNanos > DUPLICATE_NANOS;
    epochNanos = segment.epochNanos;
    stream.seen = true;
    stream.invisible = false;
    // A closed port's reset acknowledges bytes that nobody took.
    boolean acknowledges = segment.has(Segment.ACK) && !segment.has(Segment.RST);
    long needs = acknowledges ? acknowledge(peer, segment) : TcpStream.NONE;
    long offset = stream.offsetOf(segment.payloadSequence());
    if (segment.has(Segment.RST)) {
      reset = true;
    } else if (segment.length() > 0) {
      retransmitting |= afterPause && stream.started && offset < stream.next;
      payload(direction, segment, offset, needs);
    }
    if (segment.has(Segment.FIN) && stream.fin == TcpStream.NONE) {
      stream.fin = offset + segment.length();
    }
    if (stream.holds() || peer.holds() || stream.fin != TcpStream.NONE) {
      advance();
    }
    receipts.collect();
    if (!watched && waits()) {
      watched = true;
      shard.watched.add(this);
    }
  }

  void tick() {
    advance();
    long quietMillis = shard.nowMillis - flow.lastSeenMillis;
    for (int direction = 0; direction < 2; direction++) {
      TcpStream stream = stream(direction);
      boolean acknowledged = stream.acknowledged >= stream.knownEnd();
      boolean hopeless = stream(1 - direction).invisible && quietMillis > RETRANSMIT_MILLIS;
      if (!stream.holds() && (acknowledged && quietMillis > REORDER_MILLIS || hopeless)) {
        giveUpTail(direction);
      }
    }
    if (quietMillis > QUIET_MILLIS) {
      receipts.giveUp(reset, retransmitting);
    }
    if (!waits()) {
      watched = false;
      shard.watched.remove(this);
    }
  }

  /** The stage that the flow should enter, or null while it is being parsed. */
  @Nullable Stage nextStage() {
    if (session.leftFor() != null) {
      return session.leftFor();
    }
    if (reset && shard.nowMillis - flow.lastSeenMillis > QUIET_MILLIS) {
      return Stage.CLOSED;
    }
    boolean done =
        (forward.finished || forward.invisible) && (backward.finished || backward.invisible);
    return done && !receipts.pending() ? Stage.CLOSED : null;
  }

  /** Parses all that is held, with gaps for what is missing. */
  void giveUpWaiting() {
    for (advance(); forward.holds() || backward.holds(); advance()) {
      giveUp(forward.holds() ? 0 : 1);
    }
  }

  /** Gives up at once what would be given up after a wait. */
  void hurry() {
    advance(shard.nowMillis + RETRANSMIT_MILLIS + 1);
  }

  void close() {
    giveUpWaiting();
    giveUpTail(0);
    giveUpTail(1);
    session.closeParser();
    receipts.collect();
    receipts.giveUp(reset, retransmitting);
    session.release();
    if (watched) {
      shard.watched.remove(this);
    }
  }

  private boolean waits() {
    return chargedBytes > 0 || reset || receipts.pending() || lacksTail(0) || lacksTail(1);
  }

  private boolean lacksTail(int direction) {
    TcpStream stream = stream(direction);
    return stream.seen && !stream.finished && stream.knownEnd() > stream.next;
  }

  private void startFromHandshake(int direction) {
    TcpStream stream = stream(direction);
    if (!stream.started && flow.started(direction)) {
      stream.startAt(stream.offsetOf(flow.first(direction)));
    }
  }

  /** Returns the offset that the segment acknowledges, if that can be believed. */
  private long acknowledge(TcpStream peer, Segment segment) {
    long offset = peer.offsetOf(segment.acknowledgement);
    if (peer.seen && Math.abs(offset - peer.next) > WINDOW_BYTES) {
      return TcpStream.NONE;
    }
    if (offset > peer.acknowledged) {
      peer.acknowledged = offset;
      retransmitting = false;
    }
    if (!peer.started
        && (peer.firstAcknowledged == TcpStream.NONE || offset < peer.firstAcknowledged)) {
      peer.firstAcknowledged = offset;
    }
    if (peer.invisible) {
      peer.startAt(peer.acknowledged);
    }
    return offset;
  }

  private void payload(int direction, Segment segment, long offset, long needs) {
    TcpStream stream = stream(direction);
    long end = offset + segment.length();
    if (end <= stream.skipTo) {
      stream.next = Math.max(stream.next, end);
    } else if (stream.started && end <= stream.next) {
      shard.counters.count(
          stream.contradictsLast(offset, segment)
              ? WireCounter.CONFLICTING_OVERLAP
              : WireCounter.RETRANSMISSION);
    } else if (!stream.holds()
        && stream.continuesAt(offset)
        && stream(1 - direction).hasReached(needs)) {
      if (flow.stage == Stage.CARRYING) {
        stream.rememberLast(offset, segment);
      }
      parse(direction, offset, shard.payload(segment), segment.from, segment.to);
      if (segment.missing > 0) {
        gap(direction, end, true);
      }
    } else {
      hold(stream, segment, offset, needs);
    }
  }

  private void hold(TcpStream stream, Segment segment, long offset, long needs) {
    int captured = segment.to - segment.from;
    Held run = new Held(offset, captured, NO_BYTES, needs, epochNanos, shard.nowMillis);
    if (stream.hold(run, shard.payload(segment), segment.from)) {
      shard.counters.count(WireCounter.CONFLICTING_OVERLAP);
    }
    if (segment.missing > 0) {
      stream.hold(
          new Held(run.end(), segment.missing, NO_BYTES, needs, epochNanos, shard.nowMillis),
          null,
          0);
    }
  }

  private void advance() {
    advance(shard.nowMillis);
  }

  /** Parses whatever no longer has to wait, or will have waited long enough by then. */
  private void advance(long millis) {
    for (boolean moved = true; moved; ) {
      moved = release(0) | release(1);
      for (int direction = 0; direction < 2 && !moved; direction++) {
        moved = isOverdue(direction, millis);
        if (moved) {
          giveUp(direction);
        }
      }
    }
    long held = forward.heldBytes + backward.heldBytes;
    if (held != chargedBytes) {
      shard.counters.add(WireCounter.REASSEMBLY_BYTES, held - chargedBytes);
      if (held == 0) {
        shard.holders.remove(this);
      } else if (chargedBytes == 0) {
        shard.holders.add(this);
      }
      chargedBytes = held;
    }
  }

  private boolean release(int direction) {
    TcpStream stream = stream(direction);
    boolean moved = false;
    for (Held run = stream.first(); run != null; run = stream.first()) {
      if (!stream.continuesAt(run.offset()) || !stream(1 - direction).hasReached(run.needs())) {
        return moved;
      }
      parseFirst(direction, run);
      moved = true;
    }
    if (!stream.finished && stream.fin != TcpStream.NONE && stream.continuesAt(stream.fin)) {
      stream.finished = true;
      session.finished(direction);
      moved = true;
    }
    return moved;
  }

  private boolean isOverdue(int direction, long millis) {
    TcpStream stream = stream(direction);
    TcpStream peer = stream(1 - direction);
    Held run = stream.first();
    if (run == null) {
      return false;
    }
    if (stream.heldBytes > shard.loop.options().maxFlowReassemblyBytes()) {
      shard.counters.count(WireCounter.MAX_FLOW_REASSEMBLY_BYTES);
      return true;
    }
    long waited = millis - run.sinceMillis();
    boolean hole = !stream.continuesAt(run.offset());
    if (!stream.started || !hole && (!peer.seen || !peer.started)) {
      return waited > REORDER_MILLIS || stream.heldBytes > START_BYTES;
    }
    if (!hole || stream.acknowledged > stream.next) {
      return waited > REORDER_MILLIS || stream.heldBytes > REORDER_BYTES;
    }
    return !peer.seen && waited > RETRANSMIT_MILLIS;
  }

  /** Gives up one thing that the direction's first held run waits for. */
  private void giveUp(int direction) {
    TcpStream stream = stream(direction);
    TcpStream peer = stream(1 - direction);
    Held run = stream.first();
    Held peerRun = peer.first();
    if (run == null) {
      return;
    }
    if (!stream.started) {
      if (!peer.started) {
        shard.counters.count(WireCounter.MISSING_HANDSHAKE);
      }
      startWithoutHandshake(stream, run.offset());
    } else if (!stream.continuesAt(run.offset())) {
      // The other side may have spoken in the middle of the hole.
      long spokeAt = peerRun == null ? TcpStream.NONE : peerRun.needs();
      boolean spoke = spokeAt > Math.max(stream.next, stream.skipTo);
      giveUpHole(direction, spoke ? Math.min(run.offset(), spokeAt) : run.offset());
    } else if (!peer.seen) {
      shard.counters.count(WireCounter.ONE_DIRECTION);
      peer.invisible = true;
    } else if (!peer.started) {
      startWithoutHandshake(peer, peerRun == null ? run.needs() : peerRun.offset());
    } else if (peerRun != null && peer.continuesAt(peerRun.offset())) {
      // Each waits for the other, which only retransmissions or forgeries bring about.
      parseFirst(direction, run);
    } else if (peerRun == null && run.needs() == peer.next + 1 && peer.fin == TcpStream.NONE) {
      peer.fin = peer.next;
    } else {
      long end = peerRun != null ? peerRun.offset() : peer.fin;
      giveUpHole(1 - direction, end > peer.next ? Math.min(end, run.needs()) : run.needs());
    }
  }

  private static void startWithoutHandshake(TcpStream stream, long offset) {
    long acknowledged = stream.firstAcknowledged;
    boolean earlier = acknowledged != TcpStream.NONE && acknowledged < offset;
    stream.startAt(earlier && offset - acknowledged < REORDER_BYTES ? acknowledged : offset);
  }

  /** Gives up the last bytes of a direction, which only a FIN or an acknowledgement told of. */
  private void giveUpTail(int direction) {
    TcpStream stream = stream(direction);
    if (!lacksTail(direction)) {
      return;
    }
    if (!stream.started) {
      stream.startAt(stream.knownEnd());
    } else if (stream.fin == TcpStream.NONE && stream.acknowledged == stream.next + 1) {
      stream.fin = stream.next; // A FIN counts as one byte.
    } else {
      giveUpHole(direction, stream.knownEnd());
    }
    advance();
  }

  /** A hole counts against delivery only if the receiver's acknowledgements stop inside it. */
  private void giveUpHole(int direction, long end) {
    TcpStream stream = stream(direction);
    if (stream.acknowledged > stream.next && stream.acknowledged < end) {
      gap(direction, stream.acknowledged, true);
    }
    gap(direction, end, stream.acknowledged != stream.next || !receipts.seesReceiver(direction));
  }

  private void parseFirst(int direction, Held run) {
    stream(direction).removeFirst();
    long latest = epochNanos;
    epochNanos = run.epochNanos();
    if (run.bytes().length > 0) {
      parse(direction, run.offset(), Unpooled.wrappedBuffer(run.bytes()), 0, run.length());
    } else {
      gap(direction, run.end(), true);
    }
    epochNanos = latest;
  }

  private void parse(int direction, long offset, ByteBuf bytes, int from, int to) {
    TcpStream stream = stream(direction);
    long start = moveTo(stream, offset + (to - from));
    if (start < stream.next) {
      session.data(direction, bytes, from + (int) (start - offset), to);
    }
  }

  private void gap(int direction, long end, boolean delivered) {
    TcpStream stream = stream(direction);
    long start = moveTo(stream, end);
    if (start < end) {
      shard.counters.count(WireCounter.GAP);
      shard.counters.add(WireCounter.GAP_BYTES, end - start);
      session.gap(direction, end - start, delivered);
    }
  }

  /** Returns where the part that the parser has yet to hear of begins. */
  private static long moveTo(TcpStream stream, long end) {
    stream.current = Math.max(stream.next, stream.skipTo);
    stream.next = Math.max(stream.next, end);
    return stream.current;
  }
}
