package org.soundtoll.protocol.loop;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.capture.CaptureTarget;
import org.soundtoll.protocol.core.Sequencer;
import org.soundtoll.protocol.flow.Shard;
import org.soundtoll.protocol.join.Joiner;
import org.soundtoll.protocol.packet.Segment;

/**
 * Replays on several event loops. Every loop sees every batch, and takes its own segments from it.
 * What a loop asks of the sequencer is noted in the batch, and the last loop to finish a batch runs
 * those steps in packet order. No loop can finish the next batch meanwhile, so steps never overlap.
 */
final class BatchRoute implements Route {
  private static final int BATCHES = 16;
  private static final int BATCH_ENTRIES = 1024;
  private static final int TICK = -1;
  private static final int DRAIN = -2;

  /** Within one tick, steps go by the age of their flows, and the joiner comes last. */
  private record Step(int entry, long flowOrdinal, Runnable action) {}

  private static final Comparator<Step> PACKET_ORDER =
      Comparator.comparingInt(Step::entry).thenComparingLong(Step::flowOrdinal);

  private static final class Batch {
    final Segment[] segments = new Segment[BATCH_ENTRIES];
    final int[] loops = new int[BATCH_ENTRIES];
    final long[] tickMillis = new long[BATCH_ENTRIES];
    final List<Step> steps = new ArrayList<>();
    final AtomicInteger busyLoops = new AtomicInteger();
    @Nullable ByteBuffer spentBlock;
    int size;
    boolean last;

    Batch() {
      Arrays.setAll(segments, _ -> new Segment());
    }
  }

  private final BlockingQueue<Batch> freeBatches = new ArrayBlockingQueue<>(BATCHES);
  private final BlockingQueue<ByteBuffer> freeBlocks = new ArrayBlockingQueue<>(BATCHES);
  private final List<Worker> workers = new ArrayList<>();
  private final Joiner joiner;
  private final Consumer<Throwable> failures;
  private Batch batch = new Batch();
  private @Nullable ByteBuffer block;

  BatchRoute(
      int loops, Function<Sequencer, Shard> shards, Joiner joiner, Consumer<Throwable> failures) {
    this.joiner = joiner;
    this.failures = failures;
    for (int i = 1; i < BATCHES; i++) {
      freeBatches.add(new Batch());
      freeBlocks.add(ByteBuffer.allocateDirect(CaptureTarget.BLOCK_BYTES));
    }
    for (int number = 0; number < loops; number++) {
      workers.add(new Worker(number, shards));
    }
    workers.forEach(worker -> worker.thread.start());
  }

  @Override
  public Segment blank() {
    return batch.segments[batch.size];
  }

  @Override
  public void send(Segment segment, ByteBuffer packetBuffer) {
    if (packetBuffer != block) {
      byte[] payload = new byte[segment.to - segment.from];
      segment.buffer.get(segment.from, payload);
      segment.buffer = ByteBuffer.wrap(payload);
      segment.from = 0;
      segment.to = payload.length;
    }
    add(segment.loop(workers.size()));
  }

  @Override
  public void tick(long nowMillis) {
    batch.tickMillis[batch.size] = nowMillis;
    addForAll(TICK, () -> joiner.tick(nowMillis));
  }

  @Override
  public void drain() {
    addForAll(DRAIN, joiner::drain);
  }

  @Override
  public ByteBuffer nextBlock() {
    batch.spentBlock = block;
    flush();
    block = Waiting.take(freeBlocks);
    return block;
  }

  @Override
  public void flush() {
    batch.busyLoops.set(workers.size());
    for (Worker worker : workers) {
      worker.inbox.add(batch);
    }
    batch = Waiting.take(freeBatches);
  }

  @Override
  public void close() {
    batch.last = true;
    flush();
    workers.forEach(worker -> Waiting.join(worker.thread));
  }

  private void addForAll(int kind, Runnable afterwards) {
    batch.steps.add(new Step(batch.size, Long.MAX_VALUE, afterwards));
    add(kind);
  }

  private void add(int loop) {
    batch.loops[batch.size++] = loop;
    if (batch.size == BATCH_ENTRIES) {
      flush();
    }
  }

  private void finish(Batch done) {
    done.steps.sort(PACKET_ORDER);
    done.steps.forEach(step -> guarded(step.action));
    done.steps.clear();
    done.size = 0;
    if (done.spentBlock != null) {
      freeBlocks.add(done.spentBlock);
      done.spentBlock = null;
    }
    freeBatches.add(done);
  }

  /** A loop that died, of lack of memory say, would leave the reader waiting for ever. */
  private void guarded(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException | Error e) {
      failures.accept(e);
    }
  }

  private final class Worker implements Sequencer {
    final BlockingQueue<Batch> inbox = new ArrayBlockingQueue<>(BATCHES);
    final Thread thread;
    private final List<Step> steps = new ArrayList<>();
    private final int number;
    private final Shard shard;
    private long entriesBefore;
    private int entry;

    Worker(int number, Function<Sequencer, Shard> shards) {
      this.number = number;
      this.shard = shards.apply(this);
      this.thread = Thread.ofPlatform().daemon().name("wire-loop-" + number).unstarted(this::run);
    }

    @Override
    public void inOrder(Runnable step) {
      steps.add(new Step(entry, shard.sweptFlowOrdinal(), step));
    }

    @Override
    public boolean defers() {
      return true;
    }

    private void run() {
      for (boolean last = false; !last; ) {
        Batch next = Waiting.take(inbox);
        last = next.last;
        guarded(() -> process(next));
        entriesBefore += next.size;
        synchronized (next) {
          next.steps.addAll(steps);
        }
        steps.clear();
        if (next.busyLoops.decrementAndGet() == 0) {
          finish(next);
        }
      }
    }

    private void process(Batch next) {
      for (entry = 0; entry < next.size; entry++) {
        int loop = next.loops[entry];
        if (loop == number) {
          shard.accept(next.segments[entry], entriesBefore + entry);
        } else if (loop == TICK) {
          shard.tick(next.tickMillis[entry]);
        } else if (loop == DRAIN) {
          shard.drain();
        }
      }
    }
  }
}
