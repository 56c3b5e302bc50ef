package org.soundtoll.bench.wire;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.soundtoll.bench.audio.Tools;
import org.soundtoll.bench.search.Report;
import org.soundtoll.daemon.cli.ConfigOption;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code soundtoll bench live}. */
@Command(
    name = "live",
    description =
        "Find the highest rate that run captures without a drop, with each method, over a veth pair"
            + " in a namespace of its own. Needs root, ffmpeg, iproute2, tcpreplay, curl and GNU time.")
public final class LiveCommand implements Callable<Integer> {
  private static final Pattern RATED = Pattern.compile("([\\d.]+) Mbps, ([\\d.]+) pps");
  private static final int CAPTURE_MEGABYTES = 500;
  private static final int WARM_UP_MEGABITS = 500;
  private static final Duration SETTLING = Duration.ofSeconds(1);
  private static final int START_SECONDS = 60;

  /**
   * At least this many times the ring's 128 MiB go by at each rate, so that it cannot absorb them.
   */
  private static final int MIN_LOOPS = 4;

  private final String namespace = "soundtoll-bench-" + ProcessHandle.current().pid();

  @Mixin private Output output;
  @Mixin private ConfigOption unused;
  @Mixin private Library library;

  @Option(
      names = "--mbit",
      split = ",",
      defaultValue = "250,500,1000,2000,3000,4000,6000,8000,12000,16000",
      description = "The rates to try, up to the first that drops. Default: ${DEFAULT-VALUE}.")
  private List<Integer> rates;

  @Override
  public Integer call() throws IOException, InterruptedException {
    try (Library _ = library) {
      WebTraffic traffic = new WebTraffic(library.songs(), CAPTURE_MEGABYTES * 1_000_000L, 5000);
      Path capture = traffic.capture(library);
      Tools.run(List.of("ip", "netns", "add", namespace));
      try {
        Tools.run(inside("ip", "link", "add", "mirror", "type", "veth", "peer", "name", "sensor"));
        for (String device : List.of("lo", "mirror", "sensor")) {
          Tools.run(inside("ip", "link", "set", device, "up"));
        }
        measure("ring", capture, traffic.due().size());
        measure("pcap", capture, traffic.due().size());
      } finally {
        Tools.run(List.of("ip", "netns", "delete", namespace));
      }
    }
    return Failures.DONE;
  }

  private void measure(String method, Path capture, int due)
      throws IOException, InterruptedException {
    Path config =
        Files.writeString(library.place("live.yaml"), "capture: {method: " + method + "}");
    List<String> run = inside(Library.launcher(), "run", "--interface", "sensor");
    run.addAll(List.of("--data", library.freshData(), "--config", config.toString()));
    Process sensor =
        new ProcessBuilder(run)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try {
      Tools.run(
          inside(
              "curl",
              "-sf",
              "--retry",
              START_SECONDS,
              "--retry-delay",
              1,
              "--retry-all-errors",
              "http://127.0.0.1:9464/readyz"));
      send(capture, WARM_UP_MEGABITS, 2);
      for (int rate : rates) {
        String before = metrics(capture);
        Duration cpuBefore = sensor.info().totalCpuDuration().orElseThrow();
        Matcher rated = send(capture, rate, MIN_LOOPS);
        String after = metrics(capture);
        Duration cpu = sensor.info().totalCpuDuration().orElseThrow().minus(cpuBefore);
        long drops = rise(before, after, "soundtoll_kernel_drops_total");
        new Report()
            .with("method", method)
            .with("gbit_per_second", Double.parseDouble(rated.group(1)) / 1000)
            .with("packets_per_second", Math.round(Double.parseDouble(rated.group(2))))
            .with("packets", rise(before, after, "soundtoll_packets_total"))
            .with("kernel_drops", drops)
            .with("limit_hits", rise(before, after, "soundtoll_limit_hits_total"))
            .with("cpu_seconds", cpu.toMillis() / 1e3)
            .with("tracks_due", due * MIN_LOOPS)
            .with("tracks_named", rise(before, after, "soundtoll_results_total{result=\"match\""))
            .print(output);
        // Once tcpreplay falls behind, a higher rate would only repeat this one.
        if (drops > 0 || Double.parseDouble(rated.group(1)) < 0.9 * rate) {
          return;
        }
      }
    } finally {
      sensor.destroy();
      sensor.waitFor();
    }
  }

  private Matcher send(Path capture, int megabits, int loops)
      throws IOException, InterruptedException {
    List<String> command =
        inside("tcpreplay", "-K", "-i", "mirror", "--mbps", megabits, "--loop", loops, capture);
    String said = Measured.run(capture, command, "", _ -> {}).stdout();
    Thread.sleep(SETTLING);
    Matcher rated = RATED.matcher(said);
    if (!rated.find()) {
      throw new IOException("tcpreplay did not state its rate: " + said);
    }
    return rated;
  }

  private String metrics(Path scratch) throws IOException {
    List<String> command = inside("curl", "-sf", "http://127.0.0.1:9464/metrics");
    return Measured.run(scratch, command, "", _ -> {}).stdout();
  }

  private static long rise(String before, String after, String prefix) {
    return sum(after, prefix) - sum(before, prefix);
  }

  private static long sum(String metrics, String prefix) {
    return metrics
        .lines()
        .filter(line -> line.startsWith(prefix))
        .mapToLong(line -> (long) Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }

  private List<String> inside(Object... words) {
    List<String> command = new ArrayList<>(List.of("ip", "netns", "exec", namespace));
    for (Object word : words) {
      command.add(word.toString());
    }
    return command;
  }
}
