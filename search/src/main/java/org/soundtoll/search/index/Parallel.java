package org.soundtoll.search.index;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Runs numbered tasks on several threads, and returns or throws only when all have stopped. A
 * parallel stream that throws leaves its other threads running, on memory that is about to be
 * freed.
 */
public final class Parallel {
  private Parallel() {}

  /** On every core. */
  public static void forEach(int tasks, IntConsumer task) {
    forEach(Runtime.getRuntime().availableProcessors(), tasks, task);
  }

  static void forEach(int threads, int tasks, IntConsumer task) {
    int chunk = Math.clamp(tasks / (64L * threads), 1, 1024);
    AtomicInteger next = new AtomicInteger();
    AtomicReference<RuntimeException> failure = new AtomicReference<>();
    IntStream.range(0, threads)
        .parallel()
        .forEach(
            thread -> {
              try {
                for (int from; (from = next.getAndAdd(chunk)) < tasks; ) {
                  for (int i = from; i < Math.min(tasks, from + chunk); i++) {
                    task.accept(i);
                  }
                }
              } catch (RuntimeException e) {
                failure.set(e);
                next.set(tasks);
              }
            });
    RuntimeException failed = failure.get();
    if (failed != null) {
      throw failed;
    }
  }
}
