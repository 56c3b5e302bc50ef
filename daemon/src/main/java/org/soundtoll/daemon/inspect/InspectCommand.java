package org.soundtoll.daemon.inspect;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.soundtoll.config.ConfigException;
import org.soundtoll.daemon.cli.ConfigOption;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.HeapTrimmer;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.protocol.Transfer;
import org.soundtoll.protocol.TransferListener;
import org.soundtoll.protocol.TransferSink;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.WireEngine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code soundtoll inspect}. */
@Command(description = "List the size and hash of every object in captures, audio or not.")
public final class InspectCommand implements Callable<Integer> {
  @Mixin private ConfigOption config;
  @Mixin private Output output;

  @Parameters(
      arity = "1..*",
      paramLabel = "CAPTURE",
      description = "A pcap or pcapng file, gzipped or not, a folder of them, or - for stdin.")
  private List<Path> captures;

  @Override
  public Integer call() throws ConfigException {
    HeapTrimmer.start();
    TransferListener listener =
        new TransferListener() {
          @Override
          public TransferSink open(Transfer transfer) {
            return new FileInfo(transfer, output);
          }

          @Override
          public boolean wantsContainers() {
            return true;
          }
        };
    WireEngine engine = WireEngine.replay(config.configuration().wire(), listener);
    boolean allRead;
    try (engine) {
      allRead = engine.read(captures, problem -> Output.warn(problem.message()));
    }
    summarise(engine);
    return allRead ? Failures.DONE : Failures.FAILED;
  }

  /** Tells a person why an object may be missing. */
  private void summarise(WireEngine engine) {
    StringBuilder counts = new StringBuilder();
    for (WireCounter counter : WireCounter.values()) {
      if (counter.kind() != WireCounter.Kind.GAUGE && engine.count(counter) > 0) {
        counts.append(counts.isEmpty() ? "" : ", ").append(counter.label());
        counts.append(' ').append(engine.count(counter));
      }
    }
    output.text(counts.isEmpty() ? "No packets." : counts.toString());
    if (engine.count(WireCounter.UNKNOWN_LINK_TYPE) > 0) {
      Output.warn(
          engine.count(WireCounter.UNKNOWN_LINK_TYPE)
              + " packets have a link type that is not supported, and were skipped");
    }
  }
}
