package org.soundtoll.daemon.serve;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.soundtoll.config.Configuration;
import org.soundtoll.daemon.metrics.Metrics;
import org.soundtoll.daemon.web.Appliance;
import org.soundtoll.daemon.web.Sensor;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.search.TrackStore;

/** Runs the outbox, RADIUS and the pages as configured, and expires and forgets every minute. */
public final class Services implements AutoCloseable {
  private final Path data;
  private final TrackStore catalog;
  private final Sensor sensor;
  private final ScheduledExecutorService timer =
      Executors.newScheduledThreadPool(
          2, Thread.ofPlatform().daemon().name("upkeep-", 1).factory());
  private volatile Shift shift;

  /** The rest of a change of configuration. */
  @FunctionalInterface
  public interface Change {
    void make() throws IOException;
  }

  public Services(
      Path data, Configuration config, TrackStore catalog, Sensor sensor, Metrics metrics)
      throws IOException {
    this.data = data;
    this.catalog = catalog;
    this.sensor = sensor;
    shift = prepare(config, null);
    try {
      shift.listen();
    } catch (IOException e) {
      shift.close();
      throw e;
    }
    shift.courier().start();
    ServiceMetrics.register(metrics, data, () -> shift);
    timer.scheduleWithFixedDelay(this::tidy, 0, 1, TimeUnit.MINUTES);
    timer.scheduleAtFixedRate(sensor::sample, 0, Sensor.INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Takes up the configuration and makes the other change, or does neither. */
  public void reconfigure(Configuration config, Change alongside) throws IOException {
    Shift old = shift;
    Shift next = prepare(config, old);
    old.stopListening();
    try {
      next.listen();
      alongside.make();
    } catch (IOException e) {
      next.close();
      old.listen();
      throw e;
    }
    shift = next;
    old.close();
    next.courier().start();
  }

  private Shift prepare(Configuration config, @Nullable Shift before) throws IOException {
    Licensing licensing = Licensing.open(data, config.licensing());
    return new Shift(config, new Appliance(data, licensing, catalog, sensor), before);
  }

  private void tidy() {
    Shift current = shift;
    try {
      current.licensing().offers().expire();
      current.licensing().personalData().applyRetention();
    } catch (IOException | RuntimeException e) {
      // Closing the books is how a long sweep is ended.
      if (current == shift && !timer.isShutdown()) {
        LoggerFactory.getLogger(Services.class).warn("cannot expire offers: {}", e.getMessage());
      }
    }
  }

  @Override
  public void close() throws IOException {
    timer.shutdown();
    shift.close();
  }
}
