package org.soundtoll.daemon.pipeline;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ObjLongConsumer;
import org.slf4j.LoggerFactory;
import org.soundtoll.licensing.Outcome;
import org.soundtoll.search.Recognition;

/** What the stages behind the wire count and time. Keys are enums, so metric labels are bounded. */
public final class Tally {
  private static final long WARNING_INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(10);

  /** What a piece of audio came to. */
  public enum Result {
    MATCH,
    UNKNOWN,
    AMBIGUOUS,
    TOO_SHORT,
    UNREADABLE,
    /** The search failed, so nothing is known. */
    FAILED;

    public static Result of(Recognition recognition) {
      return switch (recognition) {
        case Recognition.Match _ -> MATCH;
        case Recognition.Unknown _ -> UNKNOWN;
        case Recognition.Ambiguous _ -> AMBIGUOUS;
        case Recognition.TooShort _ -> TOO_SHORT;
      };
    }
  }

  /** The limit under {@code audio} that made it drop work. */
  public enum Shed {
    MAX_TRANSFERS,
    MAX_QUEUE_BYTES
  }

  /** Why a transfer was given up while the cluster was away. Each is also {@link Result#FAILED}. */
  public enum Dropped {
    QUEUE_FULL,
    /** Too little of it was kept to decide it later. */
    TOO_LITTLE_KEPT,
    STOPPED
  }

  /** What could not be written. */
  public enum Failure {
    LEDGER,
    EVENTS
  }

  /** The steps that are timed. */
  public enum Stage {
    /** A chunk waits for its decoder. */
    QUEUE,
    /** All decoding and fingerprinting of one transfer. */
    DECODE,
    /** One snippet in the index. */
    SEARCH,
    /** One match is committed. */
    LEDGER,
    /** From a live transfer's last packet to its notices. */
    TOTAL
  }

  private final Map<Enum<?>, LongAdder> counts = new ConcurrentHashMap<>();
  private final ObjLongConsumer<Stage> timers;
  private final AtomicLong warnedAt = new AtomicLong(System.nanoTime() - WARNING_INTERVAL_NANOS);

  /**
   * @param timers gets each duration, in nanoseconds
   */
  public Tally(ObjLongConsumer<Stage> timers) {
    this.timers = timers;
  }

  public void count(Enum<?> what) {
    counts.computeIfAbsent(what, _ -> new LongAdder()).increment();
  }

  public void drop(Dropped reason) {
    count(reason);
    count(Result.FAILED);
  }

  public long get(Enum<?> what) {
    LongAdder count = counts.get(what);
    return count == null ? 0 : count.sum();
  }

  /** The outcomes that made a notice. */
  public long notices() {
    return get(Outcome.OFFERED) + get(Outcome.AUTO_ACCEPTED) + get(Outcome.FREE);
  }

  public void time(Stage stage, long nanos) {
    timers.accept(stage, nanos);
  }

  /** Logs a fault that traffic can repeat, at most once in ten seconds. */
  public void warn(String message) {
    long last = warnedAt.get();
    long now = System.nanoTime();
    if (now - last >= WARNING_INTERVAL_NANOS && warnedAt.compareAndSet(last, now)) {
      LoggerFactory.getLogger(Tally.class).error(message);
    }
  }
}
