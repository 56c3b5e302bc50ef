package org.soundtoll.daemon.audio;

import java.time.Duration;
import java.util.concurrent.BlockingDeque;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.soundtoll.cluster.Finding;
import org.soundtoll.daemon.pipeline.Tally;
import org.soundtoll.daemon.pipeline.Tally.Dropped;
import org.soundtoll.fingerprint.MemoryBudget;

/**
 * The fingerprints of transfers that ended while the cluster was out of reach. They wait in memory
 * only, within a budget, and one thread tries them in turn. A full backlog refuses newcomers.
 */
public final class Backlog implements AutoCloseable {
  private static final Duration RETRY_INTERVAL = Duration.ofMillis(500);

  private record Waiting(Finding.Undecided finding, Consumer<Finding> settle) {}

  private final Ear ear;
  private final Tally tally;
  private final MemoryBudget budget;
  private final BlockingDeque<Waiting> queue = new LinkedBlockingDeque<>();
  private final AtomicInteger size = new AtomicInteger();
  private final CountDownLatch closing = new CountDownLatch(1);
  private @Nullable Thread worker;

  Backlog(Ear ear, long maxBytes, Tally tally) {
    this.ear = ear;
    this.tally = tally;
    budget = new MemoryBudget(maxBytes);
  }

  /**
   * @param settle gets the finding once it is no longer undecided
   */
  synchronized void add(Finding.Undecided finding, Consumer<Finding> settle) {
    if (!budget.tryTake(finding.bytes())) {
      tally.drop(Dropped.QUEUE_FULL);
      return;
    }
    size.incrementAndGet();
    queue.add(new Waiting(finding, settle));
    if (worker == null) {
      worker = Thread.ofPlatform().name("backlog").daemon().start(this::work);
    }
  }

  public int transfers() {
    return size.get();
  }

  public long bytes() {
    return budget.usedBytes();
  }

  private void work() {
    try {
      while (closing.getCount() > 0) {
        Waiting next = queue.poll();
        if (next != null && settles(next)) {
          budget.give(next.finding().bytes());
          size.decrementAndGet();
        } else {
          if (next != null) {
            queue.addLast(next);
          }
          var _ = closing.await(RETRY_INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean settles(Waiting waiting) {
    try {
      Finding finding = ear.review(waiting.finding());
      if (finding instanceof Finding.Undecided) {
        return false;
      }
      waiting.settle().accept(finding);
    } catch (RuntimeException e) {
      tally.count(Tally.Result.FAILED);
      tally.warn("a transfer that had waited for the cluster failed with " + e.getClass());
    }
    return true;
  }

  @Override
  public synchronized void close() {
    closing.countDown();
    try {
      if (worker != null) {
        worker.join();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (!queue.isEmpty()) {
      queue.forEach(_ -> tally.drop(Dropped.STOPPED));
      LoggerFactory.getLogger(Backlog.class)
          .warn("Transfers that were still waiting for the cluster are dropped: {}", queue.size());
    }
  }
}
