package org.soundtoll.bench.wire;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.commons.io.FileUtils;
import org.soundtoll.bench.search.Report;
import org.soundtoll.daemon.cli.ConfigOption;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code soundtoll bench wire}. */
@Command(
    name = "wire",
    description =
        "Time replay on generated web traffic, beside tcpflow and beside merely reading the file."
            + " Needs Linux, ffmpeg, tcpflow and GNU time.")
public final class WireCommand implements Callable<Integer> {
  /** tcpflow writes to memory, so that no disk slows it. */
  private static final Path MEMORY = Path.of("/dev/shm");

  @Mixin private Output output;
  @Mixin private ConfigOption unused;
  @Mixin private Library library;

  @Option(names = "--megabytes", defaultValue = "2000", description = "Default: ${DEFAULT-VALUE}.")
  private int megabytes;

  @Option(names = "--flows", defaultValue = "20000", description = "Default: ${DEFAULT-VALUE}.")
  private int flows;

  @Option(
      names = "--rounds",
      defaultValue = "5",
      description = "Each runs all three, and the median counts. Default: ${DEFAULT-VALUE}.")
  private int rounds;

  @Override
  public Integer call() throws IOException {
    try (Library _ = library) {
      WebTraffic traffic = new WebTraffic(library.songs(), megabytes * 1_000_000L, flows);
      Path capture = traffic.capture(library);
      List<Measured> reads = new ArrayList<>();
      List<Measured> extractions = new ArrayList<>();
      List<Measured> replays = new ArrayList<>();
      read(capture); // Into the page cache.
      do {
        reads.add(read(capture));
        extractions.add(tcpflow(capture));
        String data = library.freshData();
        replays.add(run(capture, Library.launcher(), "replay", "--json", "--data", data, capture));
      } while (replays.size() < rounds);

      Measured replay = median(replays);
      print("read", median(reads), replay, capture).print(output);
      print("tcpflow", median(extractions), replay, capture).print(output);
      List<String> named = replay.matches();
      long right = traffic.due().stream().filter(named::contains).count();
      print("replay", replay, replay, capture)
          .with("tracks_due", traffic.due().size())
          .with("tracks_named", right)
          .with("wrong_matches", named.size() - right)
          .print(output);
      return right == traffic.due().size() && right == named.size()
          ? Failures.DONE
          : Failures.FAILED;
    }
  }

  private static Measured read(Path capture) throws IOException {
    return run(capture, "dd", "if=" + capture, "of=/dev/null", "bs=256K");
  }

  private static Measured tcpflow(Path capture) throws IOException {
    Path streams = Files.createTempDirectory(MEMORY, "soundtoll");
    try {
      return run(capture, "tcpflow", "-S", "enable_report=NO", "-o", streams, "-r", capture);
    } finally {
      FileUtils.deleteDirectory(streams.toFile());
    }
  }

  private static Measured run(Path capture, Object... words) throws IOException {
    return Measured.run(
        capture, List.of(words).stream().map(Object::toString).toList(), "", _ -> {});
  }

  private static Measured median(List<Measured> runs) {
    runs.sort(Comparator.comparingDouble(Measured::seconds));
    return runs.get(runs.size() / 2);
  }

  private static Report print(String program, Measured run, Measured replay, Path capture)
      throws IOException {
    double gigabits = Files.size(capture) * 8 / 1e9;
    return new Report()
        .with("program", program)
        .with("seconds", run.seconds())
        .with("cpu_seconds", run.cpuSeconds())
        .with("gbit_per_second", gigabits / run.seconds())
        .with("gbit_per_cpu_second", gigabits / Math.max(0.01, run.cpuSeconds()))
        .with("times_replay", run.seconds() / replay.seconds())
        .with("peak_mib", run.peakBytes() >> 20);
  }
}
