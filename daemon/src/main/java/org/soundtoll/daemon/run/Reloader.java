package org.soundtoll.daemon.run;

import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.soundtoll.config.ConfigException;
import org.soundtoll.config.Configuration;
import org.soundtoll.daemon.cli.ConfigOption;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.metrics.Metrics;
import org.soundtoll.daemon.pipeline.Pipeline;
import org.soundtoll.daemon.serve.Services;
import org.soundtoll.protocol.WireEngine;

/** Takes up a changed configuration, or keeps the old one when the new one is wrong. */
final class Reloader {
  private static final Logger LOG = LoggerFactory.getLogger(Reloader.class);

  /** Changing these would lose the open flows, or the transfers that wait. */
  private static final Map<String, Function<Configuration, Object>> FIXED_AT_START =
      new TreeMap<>(
          Map.of(
              "capture", Configuration::capture,
              "wire.separate_vlans", config -> config.wire().separateVlans(),
              "wire.max_pending_reports", config -> config.wire().maxPendingReports(),
              "cluster", Configuration::cluster,
              "search", Configuration::search));

  private final ConfigOption source;
  private final Configuration atStart;
  private final WireEngine engine;
  private final Pipeline pipeline;
  private final Services services;
  private volatile boolean lastSucceeded = true;

  Reloader(
      ConfigOption source,
      Configuration atStart,
      WireEngine engine,
      Pipeline pipeline,
      Services services,
      Metrics metrics) {
    this.source = source;
    this.atStart = atStart;
    this.engine = engine;
    this.pipeline = pipeline;
    this.services = services;
    metrics.gauge("config.ok", "0 when the last reload failed", () -> lastSucceeded ? 1 : 0);
  }

  void reload() {
    try {
      Configuration fresh = source.configuration();
      services.reconfigure(fresh, () -> pipeline.reconfigure(fresh));
      engine.reconfigure(fresh.wire());
      FIXED_AT_START.forEach(
          (key, section) -> {
            if (!section.apply(fresh).equals(section.apply(atStart))) {
              LOG.warn("The change to \"{}\" takes effect at the next start", key);
            }
          });
      lastSucceeded = true;
      LOG.info("Reloaded the configuration");
    } catch (ConfigException e) {
      keepOld(String.valueOf(e.getMessage()));
    } catch (IOException e) {
      keepOld(Failures.describe(e));
    }
  }

  private void keepOld(String cause) {
    lastSucceeded = false;
    LOG.error("Keeping the old configuration: {}", cause);
  }
}
