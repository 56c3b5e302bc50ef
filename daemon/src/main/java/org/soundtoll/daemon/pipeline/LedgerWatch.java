package org.soundtoll.daemon.pipeline;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.soundtoll.daemon.cli.Failures;

/**
 * Asks a ledger on another machine every second, so that its loss shows before a match meets it.
 */
final class LedgerWatch implements AutoCloseable {
  private static final Duration SILENCE = Duration.ofSeconds(10);

  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(
          Thread.ofPlatform().name("ledger-watch").daemon().factory());
  private volatile boolean started;
  private volatile long answeredAt = System.nanoTime();
  private volatile @Nullable String refusal;

  interface Question {
    void ask() throws IOException;
  }

  /** Until this is called there is no thread, and no trouble. */
  void start(Question question) {
    started = true;
    var _ = thread.scheduleWithFixedDelay(() -> ask(question), 1, 1, TimeUnit.SECONDS);
  }

  private void ask(Question question) {
    try {
      question.ask();
      refusal = null;
    } catch (IOException e) {
      refusal = Failures.describe(e);
    }
    answeredAt = System.nanoTime();
  }

  @Nullable String trouble() {
    return started && refusal == null && System.nanoTime() - answeredAt > SILENCE.toNanos()
        ? "the ledger's database has not answered for " + SILENCE.toSeconds() + " s"
        : refusal;
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }
}
