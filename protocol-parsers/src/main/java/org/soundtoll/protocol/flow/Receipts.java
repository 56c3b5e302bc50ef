package org.soundtoll.protocol.flow;

import java.util.ArrayDeque;
import java.util.List;
import java.util.function.LongConsumer;

/** What waits to hear that the receiver acknowledged the end of an object. */
final class Receipts {
  private record Wait(long from, long to, LongConsumer unacknowledged) {}

  /** Stands for a direction in a wait that only silence ends. */
  private static final int QUIET = 2;

  private final Connection connection;
  private final boolean trustOneDirection;

  /** For each direction, in the order of their ends. Empty until something waits. */
  private List<ArrayDeque<Wait>> waits = List.of();

  private int pending;

  Receipts(Connection connection, boolean trustOneDirection) {
    this.connection = connection;
    this.trustOneDirection = trustOneDirection;
  }

  boolean pending() {
    return pending > 0;
  }

  /** Whether the mirror shows the receiver of this direction, if only by the reset that it sent. */
  boolean seesReceiver(int direction) {
    return connection.stream(1 - direction).seen;
  }

  /** Tells the consumer, when it is known, how many bytes of the range never arrived. */
  void await(int direction, long from, long to, LongConsumer unacknowledged) {
    if (!seesReceiver(direction)) {
      unacknowledged.accept(trustOneDirection ? 0 : to - from);
    } else if (connection.stream(direction).acknowledged >= to) {
      unacknowledged.accept(0);
    } else {
      add(direction, new Wait(from, to, unacknowledged));
    }
  }

  void awaitQuiet(Runnable action) {
    add(QUIET, new Wait(0, 0, _ -> action.run()));
  }

  /** Ends the waits that have been answered. */
  void collect() {
    for (int direction = 0; direction < QUIET && pending > 0; direction++) {
      ArrayDeque<Wait> open = waits.get(direction);
      while (!open.isEmpty() && connection.stream(direction).acknowledged >= open.getFirst().to) {
        pending--;
        open.removeFirst().unacknowledged.accept(0);
      }
    }
  }

  /**
   * Ends all waits. The mirror may have lost the acknowledgements, so where one direction is
   * trusted, bytes count as undelivered only on evidence: a reset, a sender that tries again, or a
   * receiver that stopped midway.
   */
  void giveUp(boolean reset, boolean retransmitting) {
    for (int direction = 0; direction < waits.size(); direction++) {
      for (Wait wait; (wait = waits.get(direction).poll()) != null; ) {
        long missing = 0;
        if (direction != QUIET) {
          long acknowledged = connection.stream(direction).acknowledged;
          if (reset || retransmitting || !trustOneDirection || acknowledged > wait.from) {
            missing = Math.max(0, wait.to - Math.max(wait.from, acknowledged));
          }
        }
        pending--;
        wait.unacknowledged.accept(missing);
      }
    }
  }

  private void add(int direction, Wait wait) {
    if (waits.isEmpty()) {
      waits = List.of(new ArrayDeque<>(2), new ArrayDeque<>(2), new ArrayDeque<>(1));
    }
    waits.get(direction).add(wait);
    pending++;
  }
}
