package org.soundtoll.daemon.audio;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.soundtoll.cluster.Finding;
import org.soundtoll.config.AudioOptions;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.pipeline.Tally;
import org.soundtoll.daemon.pipeline.Tally.Result;
import org.soundtoll.daemon.pipeline.Tally.Shed;
import org.soundtoll.daemon.pipeline.Tally.Stage;
import org.soundtoll.fingerprint.MemoryBudget;
import org.soundtoll.fingerprint.Recording;
import org.soundtoll.fingerprint.UnreadableAudioException;
import org.soundtoll.protocol.Transfer;
import org.soundtoll.protocol.TransferEnd;
import org.soundtoll.protocol.TransferListener;
import org.soundtoll.protocol.TransferSink;
import org.soundtoll.search.Recognition;

/**
 * Recognises the audio among transfers. Each gets a virtual thread, so as many decode at once as
 * there are cores, and one that waits for packets costs only its buffers.
 */
public final class AudioStage implements TransferListener, AutoCloseable {
  /**
   * Gets each match in the order in which the transfers ended, on one thread. Those that waited in
   * the {@link Backlog} come later, on another.
   */
  @FunctionalInterface
  public interface Matches {
    void accept(Transfer transfer, TransferEnd end, Recognition.Match match) throws IOException;
  }

  private final boolean live;
  private final Ear ear;
  private final Backlog backlog;
  private final Tally tally;
  private final Matches matches;
  private final MemoryBudget held = new MemoryBudget(0);
  private final Room room = new Room();
  private final AtomicInteger open = new AtomicInteger();
  private final ExecutorService decoders =
      Executors.newThreadPerTaskExecutor(Thread.ofVirtual().name("audio").factory());
  private volatile int maxTransfers;

  /**
   * @param maxWaitingBytes for the fingerprints that the ear leaves undecided
   * @param live whether overload sheds work; otherwise the event loops wait
   */
  public AudioStage(
      AudioOptions options,
      long maxWaitingBytes,
      boolean live,
      Ear ear,
      Tally tally,
      Matches matches) {
    this.live = live;
    this.ear = ear;
    backlog = new Backlog(ear, maxWaitingBytes, tally);
    this.tally = tally;
    this.matches = matches;
    limit(options);
  }

  /** Takes up new limits. Transfers that are under way go on. */
  public void limit(AudioOptions options) {
    maxTransfers = options.maxTransfers();
    held.resize(Math.min(options.maxHeldBytes(), Runtime.getRuntime().maxMemory() / 3));
    room.resize((int) options.maxQueueBytes());
  }

  @Override
  public TransferSink open(Transfer transfer) {
    return new AudioSink(this, transfer);
  }

  public Backlog backlog() {
    return backlog;
  }

  public int openTransfers() {
    return open.get();
  }

  public long queuedBytes() {
    return room.usedBytes();
  }

  public long heldBytes() {
    return held.usedBytes();
  }

  /** How often a transfer was refused memory to hold audio. */
  public long heldRefusals() {
    return held.refusals();
  }

  boolean admit() {
    if (open.incrementAndGet() <= maxTransfers) {
      return true;
    }
    open.decrementAndGet();
    tally.count(Shed.MAX_TRANSFERS);
    return false;
  }

  void ended() {
    open.decrementAndGet();
  }

  boolean reserve(int bytes) {
    if (!live) {
      room.acquireUninterruptibly(bytes);
    } else if (!room.tryAcquire(bytes)) {
      tally.count(Shed.MAX_QUEUE_BYTES);
      return false;
    }
    return true;
  }

  void release(int bytes, long waitedNanos) {
    room.release(bytes);
    tally.time(Stage.QUEUE, waitedNanos);
  }

  CompletableFuture<Finding> recognize(Pipe pipe) {
    CompletableFuture<Finding> result = new CompletableFuture<>();
    decoders.execute(
        () -> {
          try {
            result.complete(listen(pipe));
          } catch (RuntimeException | Error e) {
            result.completeExceptionally(e);
          }
          try {
            pipe.drain();
          } catch (InterruptedIOException e) {
            Thread.currentThread().interrupt();
          }
        });
    return result;
  }

  private Finding listen(Pipe pipe) {
    try (Recording recording = Recording.open(pipe, held)) {
      Finding finding = ear.recognize(recording, held);
      tally.time(Stage.DECODE, recording.snippetTime().toNanos());
      count(finding);
      return finding;
    } catch (UnreadableAudioException e) {
      tally.count(Result.UNREADABLE);
    } catch (IOException e) {
      tally.count(Result.FAILED);
      tally.warn(Failures.describe(e));
    } catch (UncheckedIOException e) {
      // The catalogue failed, not the transfer, so this must not pass for unknown audio.
      tally.count(Result.FAILED);
      if (!live) {
        throw e;
      }
      tally.warn("cannot search the catalogue: " + e.getMessage());
    } catch (RuntimeException e) {
      // Its message could quote the traffic, so only its place is logged.
      tally.count(Result.FAILED);
      StackTraceElement[] trace = e.getStackTrace();
      tally.warn(
          "recognition failed with " + e.getClass() + (trace.length > 0 ? " at " + trace[0] : ""));
    }
    return new Finding.Decided(List.of());
  }

  private void count(Finding finding) {
    switch (finding) {
      case Finding.Decided(List<Recognition> results) ->
          results.forEach(result -> tally.count(Result.of(result)));
      case Finding.Lost _ -> tally.drop(Tally.Dropped.TOO_LITTLE_KEPT);
      case Finding.Undecided _ -> {}
    }
  }

  static List<Recognition.Match> matchesOf(Finding finding) {
    return finding instanceof Finding.Decided(List<Recognition> results)
        ? results.stream()
            .filter(Recognition.Match.class::isInstance)
            .map(Recognition.Match.class::cast)
            .toList()
        : List.of();
  }

  /**
   * What is to be reported of a transfer that has ended. One that is undecided goes straight to the
   * backlog and its budget, since the reports may be held up by the ledger.
   */
  CompletableFuture<Finding> conclude(
      Transfer transfer, TransferEnd end, CompletableFuture<Finding> result) {
    return result.thenApply(
        finding -> {
          if (!(finding instanceof Finding.Undecided waiting)) {
            return finding;
          }
          backlog.add(
              waiting,
              later -> {
                count(later);
                bill(transfer, end, later);
              });
          return new Finding.Decided(List.of());
        });
  }

  void bill(Transfer transfer, TransferEnd end, Finding finding) {
    for (Recognition.Match match : matchesOf(finding)) {
      try {
        matches.accept(transfer, end, match);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      if (live) {
        tally.time(Stage.TOTAL, Duration.between(end.time(), Instant.now()).toNanos());
      }
    }
  }

  /** Call it when the engine is closed. A transfer that never ended is given up. */
  @Override
  public void close() {
    if (open.get() > 0) {
      decoders.shutdownNow();
    }
    decoders.close();
    backlog.close();
  }
}
