package org.soundtoll.protocol.flow;

import java.util.ArrayDeque;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** What waits to hear that the receiver acknowledged the end of an object. */
final class Receipts {
  private record Wait(int direction, long from, long to, LongConsumer unacknowledged) {}

  /** Stands for a direction in a wait that only silence ends. */
  private static final int QUIET = 2;

  private final Connection connection;
  private @Nullable ArrayDeque<Wait> waits;
  private long lastAcknowledged;

  Receipts(Connection connection) {
    this.connection = connection;
  }

  boolean pending() {
    return waits != null;
  }

  /** Whether the mirror shows the receiver of this direction, if only by the reset that it sent. */
  boolean seesReceiver(int direction) {
    return connection.stream(1 - direction).seen;
  }

  /** Tells the consumer, when it is known, how many bytes of the range never arrived. */
  void await(int direction, long from, long to, LongConsumer unacknowledged) {
    if (!seesReceiver(direction) || connection.stream(direction).acknowledged >= to) {
      unacknowledged.accept(0);
    } else {
      add(new Wait(direction, from, to, unacknowledged));
    }
  }

  void awaitQuiet(Runnable action) {
    add(new Wait(QUIET, 0, 0, _ -> action.run()));
  }

  /** Ends the waits that have been answered. */
  void collect() {
    ArrayDeque<Wait> open = waits;
    if (open == null) {
      return;
    }
    long acknowledged = connection.stream(0).acknowledged + connection.stream(1).acknowledged;
    if (acknowledged == lastAcknowledged) {
      return;
    }
    lastAcknowledged = acknowledged;
    for (int left = open.size(); left > 0; left--) {
      Wait wait = open.removeFirst();
      if (wait.direction != QUIET && connection.stream(wait.direction).acknowledged >= wait.to) {
        wait.unacknowledged.accept(0);
      } else {
        open.addLast(wait);
      }
    }
    waits = open.isEmpty() ? null : open;
  }

  /**
   * Ends all waits. The mirror may have lost the acknowledgements, so bytes count as undelivered
   * only on evidence: a reset, a sender that tries again, or a receiver that stopped midway.
   */
  void giveUp(boolean reset, boolean retransmitting) {
    ArrayDeque<Wait> open = waits;
    waits = null;
    while (open != null && !open.isEmpty()) {
      Wait wait = open.removeFirst();
      long missing = 0;
      if (wait.direction != QUIET) {
        long acknowledged = connection.stream(wait.direction).acknowledged;
        if (reset || retransmitting || acknowledged > wait.from) {
          missing = Math.max(0, wait.to - Math.max(wait.from, acknowledged));
        }
      }
      wait.unacknowledged.accept(missing);
    }
  }

  private void add(Wait wait) {
    if (waits == null) {
      waits = new ArrayDeque<>(2);
    }
    waits.add(wait);
  }
}
