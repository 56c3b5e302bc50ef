package org.soundtoll.daemon.replay;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.soundtoll.config.ConfigException;
import org.soundtoll.config.Configuration;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.cli.StateOptions;
import org.soundtoll.daemon.pipeline.Pipeline;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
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

  @Override
  public Integer call() throws IOException, ConfigException {
    Configuration config = state.configuration();
    boolean allRead =
        Replay.run(state.dataDirectory(), config, Pipeline.Mode.REPLAY, captures, output);
    return allRead ? Failures.DONE : Failures.FAILED;
  }
}
