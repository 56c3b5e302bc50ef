package org.soundtoll.daemon.web;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The capture as the console sees it, with its last few minutes. */
public final class Sensor {
  /** How often {@link #sample} is to be called. */
  public static final Duration INTERVAL = Duration.ofSeconds(2);

  private static final int KEPT_SAMPLES = 151;

  private final @Nullable String device;
  private final Supplier<Traffic> traffic;
  private final Supplier<List<String>> troubles;
  private final Deque<Sample> samples = new ArrayDeque<>();

  record Sample(Instant at, Traffic traffic) {}

  /**
   * @param device the interface, or null if nothing is being captured
   * @param troubles why it is not ready
   */
  public Sensor(
      @Nullable String device, Supplier<Traffic> traffic, Supplier<List<String>> troubles) {
    this.device = device;
    this.traffic = traffic;
    this.troubles = troubles;
  }

  /** One that captures nothing, and shows the counts of a replay. */
  public static Sensor stopped(Traffic traffic) {
    return new Sensor(null, () -> traffic, List::of);
  }

  public synchronized void sample() {
    if (device != null) {
      samples.addLast(new Sample(Instant.now(), traffic.get()));
    }
    if (samples.size() > KEPT_SAMPLES) {
      samples.removeFirst();
    }
  }

  synchronized List<Sample> samples() {
    return List.copyOf(samples);
  }

  @Nullable String device() {
    return device;
  }

  Traffic traffic() {
    return traffic.get();
  }

  List<String> troubles() {
    return troubles.get();
  }
}
