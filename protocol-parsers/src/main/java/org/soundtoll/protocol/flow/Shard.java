package org.soundtoll.protocol.flow;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.WireOptions;
import org.soundtoll.protocol.core.Counters;
import org.soundtoll.protocol.core.Loop;
import org.soundtoll.protocol.flow.Flow.Stage;
import org.soundtoll.protocol.join.Joiner;
import org.soundtoll.protocol.packet.Segment;
import org.soundtoll.protocol.stream.FlowParser;
import org.soundtoll.protocol.stream.FlowPipeline;
import org.soundtoll.protocol.stream.Recogniser;
import org.soundtoll.protocol.stream.Signature;

/** The flows of one event loop: their births, time-outs and evictions. One thread at a time. */
public final class Shard {
  private static final long OPENING_TIMEOUT_MILLIS = 60_000;
  private static final long CLOSED_TIMEOUT_MILLIS = 10_000;
  private static final int MAX_SPARE_PIPELINES = 256;

  /** A SYN this close to what a flow has sent is its own, overtaken by its data. */
  private static final int LATE_SYN_BYTES = 1 << 20;

  private static final Comparator<Flow> BY_AGE = Comparator.comparingLong(flow -> flow.ordinal);

  final Loop loop;
  final Counters counters;
  final Recogniser recogniser;
  final Joiner joiner;

  /** Connections that wait for something, and are looked at on every tick. */
  final LinkedHashSet<Connection> watched = new LinkedHashSet<>();

  final Holders holders = new Holders();

  long nowMillis;

  private final FlowTable table = new FlowTable();
  private final ArrayDeque<FlowPipeline> sparePipelines = new ArrayDeque<>();
  private final int shares;
  private int maxFlows;
  private long maxParserBytes;
  private long maxReassemblyBytes;
  private ByteBuffer wrapped = ByteBuffer.allocate(0);
  private ByteBuf view = Unpooled.EMPTY_BUFFER;
  private long segments;
  private long sweptFlowOrdinal;
  private boolean hurrying;

  /** One of so many shards that share the limits. */
  public Shard(Loop loop, Recogniser recogniser, Joiner joiner, int shares) {
    this.loop = loop;
    this.counters = loop.counters();
    this.recogniser = recogniser;
    this.joiner = joiner;
    this.shares = shares;
    takeShare(loop.options());
  }

  private void takeShare(WireOptions limits) {
    maxFlows = Math.max(1, limits.maxFlows() / shares);
    maxParserBytes = limits.maxParserBytes() / shares;
    maxReassemblyBytes = limits.maxReassemblyBytes() / shares;
  }

  public void accept(Segment segment) {
    accept(segment, segments++);
  }

  /** The ordinal rises with each segment of the whole capture. */
  public void accept(Segment segment, long ordinal) {
    int hash = table.hash(segment);
    Flow flow = table.find(segment, hash);
    int direction = flow == null ? 0 : flow.direction(segment);
    if (flow != null && startsAnother(flow, direction, segment)) {
      counters.count(WireCounter.PORT_REUSE);
      remove(flow);
      flow = null;
      direction = 0;
    }
    if (flow == null) {
      if (segment.has(Segment.RST) || segment.length() == 0 && !segment.has(Segment.SYN)) {
        return;
      }
      flow = add(segment, hash, ordinal);
    } else {
      table.touch(flow, nowMillis);
    }
    if (segment.has(Segment.SYN)) {
      handshake(flow, direction, segment);
    }
    Connection connection = flow.connection;
    if (connection == null) {
      connection = acceptUnparsed(flow, direction, segment);
    }
    if (connection != null) {
      connection.accept(direction, segment);
      settle(connection);
      keepWithinBudgets();
    }
    flow.note(direction, segment);
  }

  public void tick(long millis) {
    nowMillis = Math.max(nowMillis, millis);
    takeShare(loop.options());
    List<Flow> due = new ArrayList<>();
    watched.forEach(connection -> due.add(connection.flow));
    sweep(
        due,
        flow -> {
          Connection connection = flow.connection;
          if (connection != null) {
            connection.tick();
            settle(connection);
          }
        });
    endFlows(false);
    keepWithinBudgets();
  }

  /** Ends every flow, as when the capture ends. */
  public void drain() {
    endFlows(true);
  }

  /** During a tick or a drain, the ordinal of the flow at hand. */
  public long sweptFlowOrdinal() {
    return sweptFlowOrdinal;
  }

  ByteBuf payload(Segment segment) {
    if (segment.buffer != wrapped) {
      wrapped = segment.buffer;
      view = Unpooled.wrappedBuffer(wrapped);
    }
    return view;
  }

  FlowPipeline openPipeline(FlowParser parser) {
    FlowPipeline pipeline =
        sparePipelines.isEmpty() ? new FlowPipeline(loop) : sparePipelines.pop();
    pipeline.open(parser);
    return pipeline;
  }

  void closePipeline(FlowPipeline pipeline) {
    pipeline.close();
    if (sparePipelines.size() < MAX_SPARE_PIPELINES) {
      sparePipelines.push(pipeline);
    }
  }

  void carrying(Flow flow) {
    if (flow.stage == Stage.PARSED) {
      table.move(flow, Stage.CARRYING);
    }
  }

  /** Those that carry a long object go on waiting. The next tick settles the others. */
  void hurryNeighbours(Connection connection) {
    if (hurrying) {
      return;
    }
    hurrying = true;
    try {
      for (Connection neighbour : holders.beside(connection)) {
        if (neighbour.flow.stage == Stage.PARSED) {
          neighbour.hurry();
        }
      }
    } finally {
      hurrying = false;
    }
  }

  private Flow add(Segment segment, int hash, long ordinal) {
    while (table.size() >= maxFlows) {
      Flow victim = Objects.requireNonNull(table.mostExpendable());
      if (victim.stage != Stage.CLOSED) {
        counters.count(WireCounter.MAX_FLOWS);
      }
      remove(victim);
    }
    Flow flow = new Flow(segment, hash, ordinal);
    flow.lastSeenMillis = nowMillis;
    table.add(flow);
    counters.count(WireCounter.FLOWS);
    counters.count(WireCounter.OPEN_FLOWS);
    return flow;
  }

  /** Whether the segment belongs to a new connection between the same ports. */
  private boolean startsAnother(Flow flow, int direction, Segment segment) {
    if (segment.has(Segment.SYN)) {
      int first = segment.payloadSequence();
      if (flow.stage == Stage.CLOSED) {
        return !segment.has(Segment.ACK) || first != flow.first(direction);
      }
      // A SYN-ACK that acknowledges Fast Open data puts the start a little late.
      return flow.started(direction) && flow.seen(direction)
          ? first != flow.first(direction) && !isLateSyn(flow, direction, segment)
          : flow.seen(direction) && !flow.spans(direction, first, LATE_SYN_BYTES);
    }
    Connection connection = flow.connection;
    if (connection != null) {
      return connection.isStray(direction, segment)
          && (connection.countStray() || signatureOf(segment) != null);
    }
    if (flow.stage != Stage.CLOSED || flow.spans(direction, segment.sequence, 0)) {
      return false;
    }
    Recogniser.Match match = signatureOf(segment);
    return match != null && !match.protocol().isEncrypted();
  }

  private static boolean isLateSyn(Flow flow, int direction, Segment segment) {
    return segment.payloadSequence() + segment.length() == flow.first(direction);
  }

  private static void handshake(Flow flow, int direction, Segment segment) {
    flow.start(direction, segment.payloadSequence());
    if (segment.has(Segment.ACK) && !flow.started(1 - direction)) {
      flow.start(1 - direction, segment.acknowledgement);
    }
  }

  /** Returns a new connection if the flow is worth reassembling from this segment on. */
  private @Nullable Connection acceptUnparsed(Flow flow, int direction, Segment segment) {
    boolean opening = flow.stage == Stage.OPENING;
    if (segment.length() > 0 && (opening || flow.stage == Stage.UNRECOGNISED)) {
      Recogniser.Match match = signatureOf(segment);
      boolean inOrder =
          !opening
              || !flow.started(direction)
              || flow.first(direction) == segment.payloadSequence();
      if (match != null && match.protocol().isEncrypted() && inOrder) {
        counters.count(WireCounter.ENCRYPTED_FLOWS);
        table.move(flow, Stage.ENCRYPTED);
      } else if (opening || match != null) {
        table.move(flow, Stage.PARSED);
        flow.connection = new Connection(this, flow);
        if (!opening) {
          flow.connection.resumeAt(direction, segment);
        }
        return flow.connection;
      }
    }
    if (flow.stage == Stage.ENCRYPTED) {
      counters.add(WireCounter.ENCRYPTED_BYTES, segment.wireBytes);
    }
    // A flow with no payload yet stays open: its FIN may have overtaken its data.
    if (!opening
        && (segment.has(Segment.RST) || segment.has(Segment.FIN) && flow.finish(direction))) {
      enter(flow, Stage.CLOSED);
    } else if (segment.has(Segment.FIN) && flow.stage == Stage.OPENING) {
      table.move(flow, Stage.PARSED);
      flow.connection = new Connection(this, flow);
    }
    return flow.connection;
  }

  private Recogniser.@Nullable Match signatureOf(Segment segment) {
    return recogniser.find(payload(segment), segment.from, segment.to, Signature.Fit.YES);
  }

  /** Moves a flow on if its connection has nothing more to do. */
  private void settle(Connection connection) {
    Stage next = connection.nextStage();
    if (next != null) {
      enter(connection.flow, next);
    }
  }

  private void keepWithinBudgets() {
    while (counters.get(WireCounter.REASSEMBLY_BYTES) > maxReassemblyBytes) {
      counters.count(WireCounter.MAX_REASSEMBLY_BYTES);
      Connection longestWaiting = holders.longestWaiting();
      longestWaiting.giveUpWaiting();
      settle(longestWaiting);
    }
    while (counters.get(WireCounter.PARSER_BYTES) > maxParserBytes) {
      Flow victim = table.oldest(Stage.PARSED);
      victim = victim != null ? victim : table.oldest(Stage.CARRYING);
      if (victim == null) {
        return;
      }
      counters.count(WireCounter.MAX_PARSER_BYTES);
      enter(victim, Stage.UNRECOGNISED);
    }
  }

  private void endFlows(boolean all) {
    List<Flow> parsed = new ArrayList<>();
    for (Stage stage : Stage.values()) {
      long timeout =
          switch (stage) {
            case OPENING -> OPENING_TIMEOUT_MILLIS;
            case CLOSED -> CLOSED_TIMEOUT_MILLIS;
            default -> loop.options().idleTimeout().toMillis();
          };
      Flow flow = table.oldest(stage);
      while (flow != null && (all || nowMillis - flow.lastSeenMillis > timeout)) {
        Flow newer = flow.newer;
        if (flow.connection == null) {
          remove(flow);
        } else {
          parsed.add(flow);
        }
        flow = newer;
      }
    }
    sweep(parsed, this::remove);
  }

  private void sweep(List<Flow> flows, Consumer<Flow> action) {
    flows.sort(BY_AGE);
    for (Flow flow : flows) {
      sweptFlowOrdinal = flow.ordinal;
      action.accept(flow);
    }
    sweptFlowOrdinal = 0;
  }

  private void enter(Flow flow, Stage stage) {
    Connection connection = flow.connection;
    if (connection != null) {
      connection.close();
      flow.connection = null;
    }
    if (stage == Stage.CLOSED && flow.stage != Stage.CLOSED) {
      counters.add(WireCounter.OPEN_FLOWS, -1);
    }
    table.move(flow, stage);
  }

  private void remove(Flow flow) {
    enter(flow, Stage.CLOSED);
    table.remove(flow);
  }
}
