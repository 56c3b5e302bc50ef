package org.soundtoll.daemon.ledger;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.licensing.PersonalData;
import org.soundtoll.licensing.Subscriber;
import org.soundtoll.licensing.Subscribers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code subscribers}. */
@Command(
    description = "Imports, lists, exports and erases subscribers.",
    subcommands = {
      SubscribersCommand.Import.class,
      SubscribersCommand.Listing.class,
      SubscribersCommand.Export.class,
      SubscribersCommand.Erase.class
    })
public final class SubscribersCommand {
  private static final String WHO =
      "A subscriber's id, or an address that belongs to no subscriber.";

  @Command(
      name = "import",
      description = "Adds and updates the subscribers of a CSV file, all or none.")
  static final class Import extends BooksCommand {
    @Parameters(paramLabel = "CSV", description = "Columns: id, name, email, ip, enrolled.")
    private Path file;

    @Option(
        names = "--encoding",
        paramLabel = "NAME",
        description = "The file's code page, such as windows-1250.")
    private @Nullable Charset encoding;

    @Option(
        names = "--retire-others",
        description = "Whoever is not in the file loses their enrolment and addresses.")
    private boolean retireOthers;

    @Override
    int run(Licensing licensing) throws IOException {
      Subscribers.Import done = licensing.subscribers().importCsv(file, encoding, retireOthers);
      done.warnings().forEach(Output::warn);
      output.result(
          "Subscribers: %d added, %d changed, %d unchanged, %d retired."
              .formatted(done.added(), done.changed(), done.unchanged(), done.retired()),
          json -> {
            json.writeNumberField("added", done.added());
            json.writeNumberField("changed", done.changed());
            json.writeNumberField("unchanged", done.unchanged());
            json.writeNumberField("retired", done.retired());
          });
      return Failures.DONE;
    }
  }

  @Command(name = "list", description = "Lists subscribers by id.")
  static final class Listing extends BooksCommand {
    @Override
    int run(Licensing licensing) throws IOException {
      licensing
          .subscribers()
          .forEach(each -> output.result(line(each), json -> PersonJson.subscriber(json, each)));
      return Failures.DONE;
    }

    private static String line(Subscriber subscriber) {
      List<String> addresses = new ArrayList<>(subscriber.mailAddresses());
      subscriber.assignments().forEach(held -> addresses.add(held.network()));
      return "%-16s  %-12s  %-24s  %s"
          .formatted(
              subscriber.id(),
              subscriber.enrolled() ? "enrolled" : "not enrolled",
              subscriber.name(),
              String.join(" ", addresses));
    }
  }

  @Command(name = "export", description = "Prints all that is kept of one person, as JSON.")
  static final class Export extends BooksCommand {
    @Parameters(paramLabel = "WHO", description = WHO)
    private String who;

    @Override
    int run(Licensing licensing) throws IOException {
      PersonalData.Dossier dossier =
          licensing.personalData().export(who).orElseThrow(() -> unknown(who));
      Output.Fields fields = json -> PersonJson.dossier(json, dossier);
      output.result(new ObjectMapper().readTree(Output.toJson(fields)).toPrettyString(), fields);
      return Failures.DONE;
    }
  }

  @Command(name = "erase", description = "Forgets one person. Totals and reports stay as they are.")
  static final class Erase extends BooksCommand {
    @Parameters(paramLabel = "WHO", description = WHO)
    private String who;

    @Override
    int run(Licensing licensing) throws IOException {
      PersonalData.Erasure done =
          licensing.personalData().erase(who).orElseThrow(() -> unknown(who));
      if (done.unsentWebhooks() > 0) {
        Output.warn(
            done.unsentWebhooks() + " webhooks were not sent yet, and will name no receiver");
      }
      if (!done.scrubbed()) {
        Output.warn("old rows stay on the disk until the database reuses their space and its log");
      }
      output.result(
          "Erased %s. Charges that no longer name a receiver: %d.".formatted(who, done.charges()),
          json -> json.writeNumberField("charges", done.charges()));
      return Failures.DONE;
    }
  }

  private static IOException unknown(String who) {
    return new IOException(
        "no subscriber has the id \"%s\", and no charge stands against it as an address"
            .formatted(who));
  }
}
