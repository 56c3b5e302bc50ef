package org.soundtoll.protocol.flow;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.core.Hashes;
import org.soundtoll.protocol.flow.Flow.Stage;
import org.soundtoll.protocol.packet.Segment;

/** Finds a segment's flow, and keeps the flows of each stage in the order of their last use. */
final class FlowTable {
  private static final int WINDOW_BYTES = 1 << 20;

  /** Flows with equal ends that only their labels tell apart. More would make a long chain. */
  private static final int MAX_NAMESAKES = 16;

  private static final List<Stage> EXPENDABLE =
      List.of(Stage.OPENING, Stage.UNRECOGNISED, Stage.ENCRYPTED, Stage.PARSED);

  private static final class Queue {
    @Nullable Flow oldest;
    @Nullable Flow newest;
    int size;
    int entries;
  }

  /** Secret, so that nobody can aim flows at one bucket. No result depends on it. */
  private final long seed = ThreadLocalRandom.current().nextLong();

  private final Queue[] queues = new Queue[Stage.values().length];
  private @Nullable Flow[] buckets = new @Nullable Flow[1024];
  private int size;

  FlowTable() {
    Arrays.setAll(queues, _ -> new Queue());
  }

  int size() {
    return size;
  }

  int hash(Segment s) {
    long source = Hashes.mix(Hashes.mix(seed, s.sourceHigh), s.sourceLow);
    long destination = Hashes.mix(Hashes.mix(seed, s.destinationHigh), s.destinationLow);
    long ends = Hashes.mix(source, s.sourcePort) + Hashes.mix(destination, s.destinationPort);
    return (int) Hashes.mix(ends, s.scope);
  }

  /**
   * MPLS labels and GTP ids differ by direction and change when a path does, so they cannot be in
   * the key. A segment with a new one joins the flow that its sequence numbers fit.
   */
  @Nullable Flow find(Segment segment, int hash) {
    Flow fitting = null;
    int namesakes = 0;
    for (Flow flow = buckets[hash & buckets.length - 1]; flow != null; flow = flow.nextInBucket) {
      int direction = flow.hash == hash ? flow.direction(segment) : -1;
      if (direction < 0) {
        continue;
      }
      if (flow.label(direction) == segment.label) {
        return flow;
      }
      boolean fits =
          flow.seen(direction)
              ? !segment.has(Segment.SYN) && flow.spans(direction, segment.sequence, WINDOW_BYTES)
              : !segment.has(Segment.ACK)
                  || flow.spans(1 - direction, segment.acknowledgement, WINDOW_BYTES);
      namesakes++;
      if (fits && (fitting == null || flow.ordinal < fitting.ordinal)
          || fitting == null && namesakes == MAX_NAMESAKES) {
        fitting = flow;
      }
    }
    return fitting;
  }

  void add(Flow flow) {
    if (++size > buckets.length / 2) {
      @Nullable Flow[] before = buckets;
      buckets = new @Nullable Flow[before.length * 2];
      for (Flow chain : before) {
        for (Flow moved = chain; moved != null; ) {
          Flow next = moved.nextInBucket;
          link(moved);
          moved = next;
        }
      }
    }
    link(flow);
    queues[flow.stage.ordinal()].entries++;
    enqueue(flow);
  }

  void remove(Flow flow) {
    size--;
    dequeue(flow);
    int bucket = flow.hash & buckets.length - 1;
    if (buckets[bucket] == flow) {
      buckets[bucket] = flow.nextInBucket;
    }
    for (Flow other = buckets[bucket]; other != null; other = other.nextInBucket) {
      if (other.nextInBucket == flow) {
        other.nextInBucket = flow.nextInBucket;
      }
    }
    flow.nextInBucket = null;
  }

  /** Makes the flow the newest of the stage. */
  void move(Flow flow, Stage stage) {
    dequeue(flow);
    queues[stage.ordinal()].entries += stage == flow.stage ? 0 : 1;
    flow.stage = stage;
    enqueue(flow);
  }

  /**
   * Notes a packet. A move for each would cost two cache misses, so a flow moves once a tick, and
   * sooner only when a flood has pushed it a quarter of the way to eviction.
   */
  void touch(Flow flow, long nowMillis) {
    Queue queue = queues[flow.stage.ordinal()];
    if (flow.lastSeenMillis != nowMillis
        || queue.entries - flow.entriesWhenNewest > queue.size / 4) {
      flow.lastSeenMillis = nowMillis;
      move(flow, flow.stage);
    }
  }

  @Nullable Flow oldest(Stage stage) {
    return queues[stage.ordinal()].oldest;
  }

  /** The flow to evict: of the most crowded stage, so that a flood displaces only its own kind. */
  @Nullable Flow mostExpendable() {
    if (oldest(Stage.CLOSED) != null) {
      return oldest(Stage.CLOSED);
    }
    Stage crowded = Stage.CARRYING;
    int most = 0;
    for (int i = 0; i < EXPENDABLE.size(); i++) {
      int count = queues[EXPENDABLE.get(i).ordinal()].size;
      if (count > most) {
        most = count;
        crowded = EXPENDABLE.get(i);
      }
    }
    return oldest(crowded);
  }

  private void link(Flow flow) {
    int bucket = flow.hash & buckets.length - 1;
    flow.nextInBucket = buckets[bucket];
    buckets[bucket] = flow;
  }

  private void enqueue(Flow flow) {
    Queue queue = queues[flow.stage.ordinal()];
    flow.entriesWhenNewest = queue.entries;
    flow.older = queue.newest;
    if (queue.newest == null) {
      queue.oldest = flow;
    } else {
      queue.newest.newer = flow;
    }
    queue.newest = flow;
    queue.size++;
  }

  private void dequeue(Flow flow) {
    Queue queue = queues[flow.stage.ordinal()];
    if (flow.older == null) {
      queue.oldest = flow.newer;
    } else {
      flow.older.newer = flow.newer;
    }
    if (flow.newer == null) {
      queue.newest = flow.older;
    } else {
      flow.newer.older = flow.older;
    }
    flow.older = null;
    flow.newer = null;
    queue.size--;
  }
}
