package org.soundtoll.daemon.catalog;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.soundtoll.config.ConfigException;
import org.soundtoll.config.Configuration;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.cli.StateOptions;
import org.soundtoll.daemon.ledger.LedgerJson;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.licensing.Manifest;
import org.soundtoll.licensing.Money;
import org.soundtoll.search.TrackStore;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code soundtoll catalog add}. */
@Command(name = "add", description = "Fingerprint audio files and store them with their terms.")
final class CatalogAdd implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private StateOptions state;
  @Mixin private Output output;

  @Option(
      names = "--manifest",
      paramLabel = "CSV",
      description =
          "Columns: file, and any of id, title, artist, isrc, rights_holder, price, currency,"
              + " license_url.")
  private @Nullable Path manifestFile;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The manifest's encoding, such as windows-1250. Detected by default.")
  private @Nullable Charset encoding;

  @Option(names = "--replace", description = "Let other audio take over an id that is in use.")
  private boolean replace;

  @Parameters(paramLabel = "PATH", description = "An audio file, or a folder of them.")
  private List<Path> paths = new ArrayList<>();

  private int stored;
  private int problems;

  @Override
  public Integer call() throws IOException, ConfigException {
    if (manifestFile == null && paths.isEmpty()) {
      throw new ParameterException(spec.commandLine(), "Give a PATH, or --manifest.");
    }
    Configuration config = state.configuration();
    Sources sources = new Sources(this::problem);
    if (manifestFile != null) {
      Manifest manifest = Manifest.read(manifestFile, encoding, config.charging());
      manifest.warnings().forEach(Output::warn);
      sources.add(manifest);
    }
    paths.forEach(sources::add);
    try (TrackStore catalog = StateOptions.openCatalog(state.dataDirectory(), config);
        Licensing licensing = Licensing.open(state.dataDirectory(), config.licensing())) {
      Money price = config.charging().defaultPrice();
      new Importer(catalog, licensing.tracks(), price, this::print, this::problem)
          .add(sources.all(), replace);
      if (stored + problems == 0) {
        Output.warn("no audio was found to add");
      }
      output.text("Tracks in the catalogue: " + catalog.size());
    }
    return problems == 0 ? Failures.DONE : Failures.FAILED;
  }

  private void print(Importer.Stored track) {
    stored++;
    String change = track.change().name().toLowerCase(Locale.ROOT);
    String warning = track.warning();
    output.result(
        String.format("%-9s %s", change, CatalogList.line(track.terms())),
        json -> {
          LedgerJson.terms(json, track.terms());
          json.writeStringField("status", change);
          if (warning != null) {
            json.writeStringField("warning", warning);
          }
        });
    if (warning != null) {
      Output.warn(track.terms().trackId() + " has " + warning);
    }
  }

  private void problem(String message) {
    problems++;
    Output.warn(message);
  }
}
