package org.soundtoll.daemon.ledger;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.licensing.Subscribers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code subscribers}. */
@Command(
    description = "Imports, lists, exports and erases subscribers.",
    subcommands = {SubscribersCommand.Import.class})
public final class SubscribersCommand {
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
}
