package org.soundtoll.daemon.cli;

import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.Supplier;

/** Works through a list on every core, a bounded way ahead, and gives the results in its order. */
public final class InOrder<R> implements Iterable<R>, AutoCloseable {
  private static final int CORES = Runtime.getRuntime().availableProcessors();
  private static final int AHEAD = 16 * CORES;

  private final ExecutorService pool =
      Executors.newFixedThreadPool(CORES, Thread.ofPlatform().daemon().name("work-", 1).factory());
  private final Queue<CompletableFuture<R>> running = new ArrayDeque<>();
  private final Iterator<Supplier<R>> jobs;

  private InOrder(Iterator<Supplier<R>> jobs) {
    this.jobs = jobs;
  }

  public static <T, R> InOrder<R> map(List<T> items, Function<T, R> job) {
    return new InOrder<>(items.stream().<Supplier<R>>map(item -> () -> job.apply(item)).iterator());
  }

  /** May be called once. */
  @Override
  public Iterator<R> iterator() {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return !running.isEmpty() || jobs.hasNext();
      }

      @Override
      public R next() {
        while (running.size() < AHEAD && jobs.hasNext()) {
          running.add(CompletableFuture.supplyAsync(jobs.next(), pool));
        }
        return join(running.remove());
      }
    };
  }

  /** Waits for a result, and throws what its job threw. */
  public static <R> R join(CompletableFuture<R> result) {
    try {
      return result.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** Drops the jobs that have not begun, and waits for the others. */
  @Override
  public void close() {
    running.forEach(job -> job.cancel(false));
    pool.close();
  }
}
