package org.soundtoll.daemon.metrics;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;
import org.soundtoll.daemon.pipeline.Tally;

/** The Prometheus registry. Every name starts with {@code soundtoll_}. */
public final class Metrics {
  private static final String PREFIX = "soundtoll.";

  /** From 100 microseconds to 30 seconds, two buckets to a power of ten. */
  private static final Duration[] BUCKETS =
      LongStream.iterate(100_000, nanos -> nanos <= 10_000_000_000L, nanos -> nanos * 10)
          .flatMap(nanos -> LongStream.of(nanos, 3 * nanos))
          .mapToObj(Duration::ofNanos)
          .toArray(Duration[]::new);

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Map<Tally.Stage, Timer> timers = new EnumMap<>(Tally.Stage.class);

  /** The registry refers to a counter's source only weakly. */
  private final List<LongSupplier> sources = new CopyOnWriteArrayList<>();

  public Metrics() {
    for (Tally.Stage stage : Tally.Stage.values()) {
      timers.put(
          stage,
          Timer.builder(PREFIX + "stage.duration")
              .description("Time spent in each stage")
              .tag("stage", label(stage))
              .serviceLevelObjectives(BUCKETS)
              .register(registry));
    }
    Runtime runtime = Runtime.getRuntime();
    gauge(
        "heap.used.bytes", "Java heap in use", () -> runtime.totalMemory() - runtime.freeMemory());
    gauge("heap.max.bytes", "The most that the heap may grow to", runtime::maxMemory);
    long started = System.currentTimeMillis() / 1000;
    gauge("start.time.seconds", "When the process started, since 1970", () -> started);
    counter("cpu.seconds", "Processor time used", Metrics::cpuSeconds);
  }

  private static long cpuSeconds() {
    return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO).toSeconds();
  }

  /** An enum's name as a label value. */
  public static String label(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }

  public void time(Tally.Stage stage, long nanos) {
    Timer timer = timers.get(stage);
    if (timer != null) {
      timer.record(nanos, TimeUnit.NANOSECONDS);
    }
  }

  /**
   * Exposes a count that only rises, as {@code soundtoll_NAME_total}.
   *
   * @param labels names and values in turn
   */
  public void counter(String name, String help, LongSupplier source, String... labels) {
    sources.add(source);
    FunctionCounter.builder(PREFIX + name, source, LongSupplier::getAsLong)
        .description(help)
        .tags(labels)
        .register(registry);
  }

  public void gauge(String name, String help, LongSupplier source, String... labels) {
    Gauge.builder(PREFIX + name, source::getAsLong)
        .description(help)
        .tags(labels)
        .register(registry);
  }

  /** In Prometheus's text format. */
  public String scrape() {
    return registry.scrape();
  }
}
