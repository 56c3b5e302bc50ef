package org.soundtoll.daemon.replay;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.soundtoll.config.Configuration;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.pipeline.Pipeline;
import org.soundtoll.daemon.pipeline.Tally;
import org.soundtoll.daemon.web.Traffic;
import org.soundtoll.protocol.Carrier;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.WireEngine;

/** Runs captures through the whole pipeline, and sums up what they held. */
public final class Replay {
  private Replay() {}

  /**
   * How a replay went.
   *
   * @param allRead false when a capture could not be read
   */
  public record Result(boolean allRead, Traffic traffic) {}

  public static Result run(
      Path data, Configuration config, Pipeline.Mode mode, List<Path> captures, Output output)
      throws IOException {
    Tally tally = new Tally((_, _) -> {});
    try (Pipeline pipeline = new Pipeline(data, config, mode, output, tally)) {
      WireEngine engine = WireEngine.replay(config.wire(), pipeline.audio());
      boolean allRead;
      try (engine) {
        allRead = engine.read(captures, problem -> Output.warn(problem.message()));
      }
      output.text(summary(engine, tally));
      warnOfLimits(engine, tally, pipeline);
      return new Result(
          allRead && tally.get(Tally.Result.FAILED) == 0, Traffic.of(engine, tally, 0));
    }
  }

  private static String summary(WireEngine engine, Tally tally) {
    String results =
        Arrays.stream(Tally.Result.values())
            .filter(result -> tally.get(result) > 0)
            .map(result -> name(result).replace('_', ' ') + " " + tally.get(result))
            .collect(Collectors.joining(", "));
    long bytes = Math.max(1, engine.count(WireCounter.BYTES));
    return String.format(
        Locale.ROOT,
        "Packets %,d (%.0f%% of bytes encrypted), flows %,d, transfers %,d. Audio: %s. Notices %,d.",
        engine.count(WireCounter.PACKETS),
        100.0 * engine.count(WireCounter.ENCRYPTED_BYTES) / bytes,
        engine.count(WireCounter.FLOWS),
        Arrays.stream(Carrier.values()).mapToLong(engine::transfers).sum(),
        results.isEmpty() ? "none" : results,
        tally.notices());
  }

  /** A replay has no metrics, and a limit that cost it a track must not go unseen. */
  private static void warnOfLimits(WireEngine engine, Tally tally, Pipeline pipeline) {
    for (WireCounter counter : WireCounter.values()) {
      if (counter.kind() == WireCounter.Kind.LIMIT) {
        warnOfLimit("wire." + counter.label(), engine.count(counter));
      }
    }
    warnOfLimit("audio.max_transfers", tally.get(Tally.Shed.MAX_TRANSFERS));
    warnOfLimit("audio.max_held_bytes", pipeline.audio().heldRefusals());
    long skipped = engine.count(WireCounter.UNKNOWN_LINK_TYPE);
    if (skipped > 0) {
      Output.warn("packets skipped for a link type that is not supported: " + skipped);
    }
  }

  private static void warnOfLimit(String key, long times) {
    if (times > 0) {
      Output.warn("the limit " + key + " was reached " + (times == 1 ? "once" : times + " times"));
    }
  }

  private static String name(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
