package org.soundtoll.daemon.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;
import org.soundtoll.config.ConfigException;
import org.soundtoll.config.Configuration;
import org.soundtoll.daemon.catalog.Importer;
import org.soundtoll.daemon.cli.ConfigOption;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.cli.StateOptions;
import org.soundtoll.daemon.pipeline.Pipeline;
import org.soundtoll.daemon.replay.Replay;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.licensing.Manifest;
import org.soundtoll.licensing.Terms;
import org.soundtoll.search.Catalog;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code soundtoll demo}. */
@Command(description = "Load a small catalogue, replay a capture, and show the notices.")
public final class DemoCommand implements Callable<Integer> {
  @Mixin private ConfigOption configOption;
  @Mixin private Output output;

  @Option(
      names = "--keep",
      paramLabel = "DIR",
      description = "Leave the music, the capture and the data directory here, to try commands on.")
  private @Nullable Path keep;

  @Option(
      names = "--serve",
      description = "Then open the console and the receivers' pages on its data.")
  private boolean serve;

  @Override
  public Integer call() throws IOException, ConfigException {
    Configuration config = configOption.configuration();
    Path folder =
        keep == null ? Files.createTempDirectory("soundtoll-demo") : Files.createDirectories(keep);
    try {
      Path data = folder.resolve("data");
      output.text("1. The catalogue\n");
      load(data, config, DemoFiles.writeCatalogue(folder));
      output.text(
          """

          2. A capture: one track is downloaded over HTTP, another is mailed to two people,
             and a song that is not in the catalogue is downloaded too
          """);
      Path capture = DemoFiles.writeCapture(folder);
      Replay.Result result =
          Replay.run(data, config, Pipeline.Mode.REPLAY, List.of(capture), output);
      output.text(
          "\nThe unknown song left only a count. "
              + (keep == null
                  ? "To keep these files and try other commands, add --keep DIR."
                  : "Next, try: soundtoll ledger list --data " + data));
      if (serve) {
        DemoSite.serve(data, config, result.traffic(), output);
      }
      return result.allRead() ? Failures.DONE : Failures.FAILED;
    } finally {
      if (keep == null) {
        FileUtils.deleteDirectory(folder.toFile());
      }
    }
  }

  private void load(Path data, Configuration config, Path manifest) throws IOException {
    try (Licensing licensing = Licensing.open(data, config.licensing());
        Catalog catalog = Catalog.open(StateOptions.catalogFolder(data), config.search())) {
      new Importer(
              catalog,
              licensing.tracks(),
              config.charging().defaultPrice(),
              track -> show(track.terms()),
              Output::warn)
          .add(Manifest.read(manifest, null, config.charging()));
    }
  }

  private void show(Terms terms) {
    output.text(String.format("   %-16s %s", terms.title(), terms.price()));
  }
}
