package org.soundtoll.daemon.serve;

import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Runs the gauges' queries, so that a database which has gone silent cannot hold up a scrape: that
 * is when the other metrics are needed most. While one query is overdue, the next are not tried.
 */
final class BoundedQueries {
  private static final long PATIENCE_SECONDS = 3;

  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(Thread.ofPlatform().name("gauges").daemon().factory());
  private @Nullable Future<Long> latest;

  /** Throws when there is no answer, which the registry shows as NaN. */
  synchronized long run(Callable<Long> query) {
    if (latest != null && !latest.isDone()) {
      throw new IllegalStateException("an earlier query is overdue");
    }
    latest = thread.submit(query);
    try {
      return latest.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      throw new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }
}
