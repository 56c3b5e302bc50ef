package org.soundtoll.daemon.serve;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.soundtoll.daemon.metrics.Metrics;
import org.soundtoll.licensing.Accounting;
import org.soundtoll.licensing.ChargeState;
import org.soundtoll.licensing.Ledger;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.licensing.Outbox;

/** Names the figures of the books and their services. A reload starts the counters again. */
final class ServiceMetrics {
  private ServiceMetrics() {}

  private interface Query {
    long run(Licensing licensing) throws IOException;
  }

  static void register(Metrics metrics, Path data, Supplier<Shift> shift) {
    BoundedQueries queries = new BoundedQueries();
    Function<Query, LongSupplier> read =
        query -> () -> queries.run(() -> query.run(shift.get().licensing()));
    for (Outbox.Channel channel : Outbox.Channel.values()) {
      String name = channel.toString();
      metrics.counter(
          "deliveries",
          "Mails and webhooks that were taken",
          () -> shift.get().courier().sent(channel),
          "channel",
          name);
      metrics.counter(
          "delivery.failures",
          "Attempts to deliver that failed",
          () -> shift.get().courier().failures(channel),
          "channel",
          name);
      for (Outbox.State state :
          List.of(Outbox.State.HELD, Outbox.State.PENDING, Outbox.State.FAILED)) {
        metrics.gauge(
            "outbox.messages",
            "Messages that are not sent yet",
            read.apply(books -> books.outbox().count(channel, state)),
            "channel",
            name,
            "state",
            state.toString());
      }
    }
    metrics.gauge(
        "outbox.wait.seconds",
        "Age of the oldest pending message",
        read.apply(books -> books.outbox().longestWait().toSeconds()));
    for (ChargeState state : ChargeState.values()) {
      metrics.gauge(
          "charges",
          "Charges in each state",
          read.apply(books -> charges(books, state)),
          "state",
          state.toString());
    }
    for (Accounting.Result result : Accounting.Result.values()) {
      metrics.counter(
          "radius.packets",
          "RADIUS accounting packets",
          () -> shift.get().radiusCount(result),
          "result",
          result.toString());
    }
    metrics.gauge(
        "data.free.bytes", "Room left in the data directory", data.toFile()::getUsableSpace);
  }

  private static long charges(Licensing books, ChargeState state) throws IOException {
    return books.ledger().totals().stream()
        .filter(total -> total.state() == state)
        .mapToLong(Ledger.Total::charges)
        .sum();
  }
}
