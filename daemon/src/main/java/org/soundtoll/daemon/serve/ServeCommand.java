package org.soundtoll.daemon.serve;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.slf4j.LoggerFactory;
import org.soundtoll.config.ConfigException;
import org.soundtoll.config.Configuration;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.cli.Signals;
import org.soundtoll.daemon.cli.StateOptions;
import org.soundtoll.daemon.metrics.Metrics;
import org.soundtoll.daemon.web.Sensor;
import org.soundtoll.daemon.web.Traffic;
import org.soundtoll.search.TrackStore;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code soundtoll serve}. */
@Command(description = "Run the console, receivers' pages, outbox and RADIUS without capturing.")
public final class ServeCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private StateOptions state;

  @Override
  public Integer call() throws IOException, ConfigException {
    Configuration config = state.configuration();
    if (config.console().listen() == null
        && config.pages().listen() == null
        && config.radius().listen() == null
        && config.mail().host() == null
        && config.webhook().url() == null) {
      throw new ParameterException(
          spec.commandLine(),
          "there is nothing to serve. Give --config a file that sets console.listen, pages.listen,"
              + " radius.listen, mail.host or webhook.url");
    }
    Path data = state.dataDirectory();
    Signals signals = new Signals();
    try (TrackStore catalog = StateOptions.openCatalog(data, config);
        Services services =
            new Services(data, config, catalog, Sensor.stopped(Traffic.NONE), new Metrics())) {
      LoggerFactory.getLogger(ServeCommand.class).info("Ready");
      while (signals.next() == Signals.Request.RELOAD) {
        reload(services);
      }
    }
    return Failures.DONE;
  }

  private void reload(Services services) {
    try {
      services.reconfigure(state.configuration(), () -> {});
      LoggerFactory.getLogger(ServeCommand.class).info("Reloaded the configuration");
    } catch (ConfigException e) {
      Output.warn("keeping the old configuration: " + e.getMessage());
    } catch (IOException e) {
      Output.warn("keeping the old configuration: " + Failures.describe(e));
    }
  }
}
