package org.soundtoll.daemon.ledger;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.licensing.Courier;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.licensing.Outbox;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code outbox}. */
@Command(
    description = "Lists and sends the mail and webhooks that are waiting.",
    subcommands = {
      OutboxCommand.Listing.class,
      OutboxCommand.Send.class,
      OutboxCommand.Retry.class,
      OutboxCommand.Release.class
    })
public final class OutboxCommand {
  /** Sends what is due and says what is left. False if an attempt failed. */
  public static boolean flush(Licensing licensing, Courier courier) throws IOException {
    courier.flush();
    if (courier.channels().isEmpty()) {
      Output.warn("nothing is delivered, because neither mail.host nor webhook.url is configured");
    }
    long failures = 0;
    for (Outbox.Channel channel : courier.channels()) {
      failures += courier.failures(channel);
      Output.warn(
          "%s: %d sent, %d left in the outbox"
              .formatted(
                  channel,
                  courier.sent(channel),
                  licensing.outbox().count(channel, Outbox.State.PENDING)
                      + licensing.outbox().count(channel, Outbox.State.FAILED)));
    }
    return failures == 0;
  }

  @Command(name = "list", description = "Lists messages, newest first.")
  static final class Listing extends BooksCommand {
    private static final String LINE = "%7s  %-7s  %-7s  %7s  %8s  %-24s  %s";
    private static final int PAGE = 1_000;

    @Option(
        names = "--state",
        paramLabel = "STATE",
        description = "Only one of: ${COMPLETION-CANDIDATES}.")
    private Outbox.@Nullable State only;

    @Override
    int run(Licensing licensing) throws IOException {
      List<Outbox.Message> page = licensing.outbox().messages(only, null, PAGE);
      output.text(
          page.isEmpty()
              ? "No messages."
              : LINE.formatted(
                  "ID", "CHANNEL", "STATE", "CHARGE", "ATTEMPTS", "DUE", "LAST ERROR"));
      while (!page.isEmpty()) {
        page.forEach(this::print);
        page = licensing.outbox().messages(only, page.getLast().id(), PAGE);
      }
      return Failures.DONE;
    }

    private void print(Outbox.Message message) {
      output.result(
          LINE.formatted(
                  message.id(),
                  message.channel(),
                  message.state(),
                  message.chargeId(),
                  message.attempts(),
                  message.dueAt(),
                  Objects.requireNonNullElse(message.lastError(), ""))
              .stripTrailing(),
          json -> LedgerJson.message(json, message));
    }
  }

  @Command(name = "send", description = "Sends what is due, once, where no daemon does.")
  static final class Send extends BooksCommand {
    @Override
    int run(Licensing licensing) throws IOException {
      try (Courier courier = licensing.courier()) {
        return flush(licensing, courier) ? Failures.DONE : Failures.FAILED;
      }
    }
  }

  @Command(name = "retry", description = "Makes the messages that failed due now.")
  static final class Retry extends BooksCommand {
    @Override
    int run(Licensing licensing) throws IOException {
      return moved(output, licensing.outbox().retry());
    }
  }

  @Command(name = "release", description = "Lets go the messages that a replay held back.")
  static final class Release extends BooksCommand {
    @Override
    int run(Licensing licensing) throws IOException {
      return moved(output, licensing.outbox().release());
    }
  }

  private static int moved(Output output, int messages) {
    output.result(
        "Messages now due: " + messages + ".", json -> json.writeNumberField("messages", messages));
    return Failures.DONE;
  }
}
