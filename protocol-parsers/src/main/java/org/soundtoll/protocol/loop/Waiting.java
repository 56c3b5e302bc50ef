package org.soundtoll.protocol.loop;

import java.util.concurrent.BlockingQueue;

/** Waits that outlast an interrupt and then restore it, since giving up would lose transfers. */
final class Waiting {
  private interface Wait<T> {
    T get() throws InterruptedException;
  }

  private Waiting() {}

  static <T> T take(BlockingQueue<T> queue) {
    return uninterrupted(queue::take);
  }

  static <T> void put(BlockingQueue<T> queue, T element) {
    uninterrupted(
        () -> {
          queue.put(element);
          return element;
        });
  }

  static void join(Thread thread) {
    uninterrupted(
        () -> {
          thread.join();
          return thread;
        });
  }

  private static <T> T uninterrupted(Wait<T> wait) {
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return wait.get();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
