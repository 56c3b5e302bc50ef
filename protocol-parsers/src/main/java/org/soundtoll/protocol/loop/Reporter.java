package org.soundtoll.protocol.loop;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.TransferSink;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.core.Counters;

/** The one thread that calls {@link TransferSink#report}, so that a slow report stalls no loop. */
final class Reporter {
  private static final Runnable STOP = () -> {};

  private final BlockingQueue<Runnable> queue;
  private final boolean sheds;
  private final Counters counters;
  private final Thread thread;
  private volatile @Nullable Throwable failure;

  Reporter(int capacity, boolean sheds, Counters counters) {
    this.queue = new LinkedBlockingQueue<>(capacity);
    this.sheds = sheds;
    this.counters = counters;
    this.thread = Thread.ofPlatform().daemon().name("wire-reports").unstarted(this::run);
    thread.start();
  }

  void add(TransferSink sink) {
    if (!sheds) {
      Waiting.put(queue, sink::report);
    } else if (!queue.offer(sink::report)) {
      counters.count(WireCounter.MAX_PENDING_REPORTS);
    }
  }

  /** Stops reporting, and keeps the first cause for {@link #rethrow}. */
  synchronized void fail(Throwable cause) {
    if (failure == null) {
      failure = cause;
    }
  }

  void rethrow() {
    switch (failure) {
      case null -> {}
      case Error error -> throw error;
      case RuntimeException exception -> throw exception;
      case Throwable other -> throw new IllegalStateException(other);
    }
  }

  /** Returns when all is reported. */
  void close() {
    Waiting.put(queue, STOP);
    Waiting.join(thread);
  }

  private void run() {
    for (Runnable report = Waiting.take(queue); report != STOP; report = Waiting.take(queue)) {
      try {
        if (failure == null) {
          report.run();
        }
      } catch (RuntimeException | Error e) {
        fail(e);
      }
    }
  }
}
