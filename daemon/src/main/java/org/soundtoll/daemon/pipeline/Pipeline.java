package org.soundtoll.daemon.pipeline;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.soundtoll.cluster.ClusterStatus;
import org.soundtoll.cluster.SensorSearch;
import org.soundtoll.config.Configuration;
import org.soundtoll.daemon.audio.AudioStage;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.events.EventFile;
import org.soundtoll.daemon.events.Events;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.licensing.Match;
import org.soundtoll.licensing.ReceiverPolicy;
import org.soundtoll.licensing.Verdict;
import org.soundtoll.protocol.Transfer;
import org.soundtoll.protocol.TransferEnd;
import org.soundtoll.search.Catalog;
import org.soundtoll.search.Recognition;
import org.soundtoll.search.TrackStore;

/** All that lies behind the wire: audio is recognised, written to the ledger, then announced. */
public final class Pipeline implements AutoCloseable {
  private static final Duration RETRY_INTERVAL = Duration.ofSeconds(2);

  /** How a pipeline meets overload and failure, and what it does with notices. */
  public enum Mode {
    /** It waits, stops at a failure, and holds notices back. */
    REPLAY,
    /** The same, but notices go out. */
    REPLAY_AND_DELIVER,
    /** It sheds, and tries again after a failure. */
    LIVE
  }

  /** What a new configuration replaces. */
  private record Books(Configuration config, Licensing licensing, Events events) {}

  private final Path data;
  private final Mode mode;
  private final Output output;
  private final Tally tally;
  private final TrackStore catalog;
  private final Searching searching;
  private final AudioStage audio;
  private final LedgerWatch watch = new LedgerWatch();
  private final CountDownLatch stopping = new CountDownLatch(1);
  private final AtomicInteger unwritten = new AtomicInteger();
  private volatile Books books;
  private volatile @Nullable String trouble;

  public Pipeline(Path data, Configuration config, Mode mode, Output output, Tally tally)
      throws IOException {
    this.data = data;
    this.mode = mode;
    this.output = output;
    this.tally = tally;
    books = open(config);
    if (mode == Mode.LIVE && config.database().isConfigured()) {
      watch.start(() -> licensing().tracks().count());
    }
    searching = Searching.open(data, config, mode == Mode.LIVE, tally);
    catalog = searching.catalog();
    long waitingBytes = config.cluster().maxWaitingBytes();
    audio =
        new AudioStage(
            config.audio(), waitingBytes, mode == Mode.LIVE, searching, tally, this::bill);
  }

  private Books open(Configuration config) throws IOException {
    Licensing licensing = Licensing.open(data, config.licensing());
    try {
      return new Books(config, licensing, new Events(output, EventFile.open(config.events())));
    } catch (IOException e) {
      licensing.close();
      throw e;
    }
  }

  public AudioStage audio() {
    return audio;
  }

  public TrackStore catalog() {
    return catalog;
  }

  /** What a live sensor last heard from its cluster, or null without one. */
  public @Nullable ClusterStatus cluster() {
    SensorSearch sensor = searching.sensor();
    return sensor == null ? null : sensor.status();
  }

  /** Why some of the catalogue cannot be searched, or null. */
  public @Nullable String catalogTrouble() {
    SensorSearch sensor = searching.sensor();
    return sensor == null ? null : sensor.trouble();
  }

  /** The books under the present configuration. {@link #reconfigure} closes them. */
  public Licensing licensing() {
    return books.licensing();
  }

  /** Why matches are not being written, or null. */
  public @Nullable String trouble() {
    return trouble == null ? watch.trouble() : trouble;
  }

  /** Takes up new licensing, event and audio settings. When it throws, the old ones stay. */
  public synchronized void reconfigure(Configuration config) throws IOException {
    Books old = books;
    books = open(config);
    audio.limit(config.audio());
    close(old);
  }

  /** From now on a match that cannot be written is given up, so that the process can end. */
  public void stopRetrying() {
    stopping.countDown();
  }

  /** While the ledger fails, later matches wait behind this one in the wire's report queue. */
  private void bill(Transfer transfer, TransferEnd end, Recognition.Match found)
      throws IOException {
    Match match = Billing.match(transfer, end, found);
    // Tracks change tiers by the clock, which would make one replay differ from the next.
    if (mode == Mode.LIVE && catalog instanceof Catalog local) {
      local.recordMatch(match.trackId());
    }
    tally.count(found.evidence().tier());
    if (unwritten.get() > 0) {
      unwritten.incrementAndGet();
      return;
    }
    while (true) {
      try {
        write(transfer, match);
        trouble = null;
        return;
      } catch (IOException e) {
        if (mode != Mode.LIVE) {
          throw e;
        }
        trouble = "charging has stopped: " + Failures.describe(e);
        tally.count(Tally.Failure.LEDGER);
        tally.warn(trouble);
        if (isStopping()) {
          unwritten.incrementAndGet();
          return;
        }
      }
    }
  }

  private boolean isStopping() {
    try {
      return stopping.await(RETRY_INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return true;
    }
  }

  private synchronized void write(Transfer transfer, Match match) throws IOException {
    long began = System.nanoTime();
    Licensing.Notices notices =
        mode == Mode.REPLAY ? Licensing.Notices.HOLD : Licensing.Notices.SEND;
    Verdict verdict = books.licensing().record(match, notices);
    tally.time(Tally.Stage.LEDGER, System.nanoTime() - began);
    verdict.outcomes().forEach(tally::count);
    if (verdict.considered().isEmpty() && books.config().receivers() != ReceiverPolicy.ALL) {
      return;
    }
    try {
      books.events().announce(transfer, match, verdict);
    } catch (IOException e) {
      // The ledger has the charge, so a live sensor goes on without the event.
      if (mode != Mode.LIVE) {
        throw e;
      }
      tally.count(Tally.Failure.EVENTS);
      tally.warn("cannot write events: " + Failures.describe(e));
    }
  }

  /** Call it when the engine that feeds it is closed. */
  @Override
  public void close() throws IOException {
    watch.close();
    audio.close();
    catalog.close();
    close(books);
    if (unwritten.get() > 0) {
      throw new IOException(trouble + ". Matches that were given up: " + unwritten);
    }
  }

  private static void close(Books books) throws IOException {
    books.licensing().close();
    books.events().close();
  }
}
