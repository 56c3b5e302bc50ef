package org.soundtoll.daemon.replay;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.soundtoll.config.ConfigException;
import org.soundtoll.config.Configuration;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.HeapTrimmer;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.cli.StateOptions;
import org.soundtoll.daemon.ledger.OutboxCommand;
import org.soundtoll.daemon.pipeline.Pipeline;
import org.soundtoll.licensing.Courier;
import org.soundtoll.licensing.Licensing;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code soundtoll replay}. */
@Command(description = "Find the catalogue's tracks in captures, and store and print the notices.")
public final class ReplayCommand implements Callable<Integer> {
  @Mixin private StateOptions state;
  @Mixin private Output output;

  @Parameters(
      arity = "1..*",
      paramLabel = "CAPTURE",
      description = "A pcap or pcapng file, gzipped or not, a folder of them, or - for stdin.")
  private List<Path> captures;

  @Option(
      names = "--deliver",
      description = "Also send the notices, by the configured mail and webhook.")
  private boolean deliver;

  @Override
  public Integer call() throws IOException, ConfigException {
    HeapTrimmer.start();
    Configuration config = state.configuration();
    Path data = state.dataDirectory();
    boolean done =
        deliver
            ? replayAndDeliver(data, config)
            : Replay.run(data, config, Pipeline.Mode.REPLAY, captures, output).allRead();
    return done ? Failures.DONE : Failures.FAILED;
  }

  /** Secrets and templates are read first, so that a mistake in them costs no replay. */
  private boolean replayAndDeliver(Path data, Configuration config) throws IOException {
    try (Licensing licensing = Licensing.open(data, config.licensing());
        Courier courier = licensing.courier()) {
      Replay.Result result =
          Replay.run(data, config, Pipeline.Mode.REPLAY_AND_DELIVER, captures, output);
      return OutboxCommand.flush(licensing, courier) && result.allRead();
    }
  }
}
