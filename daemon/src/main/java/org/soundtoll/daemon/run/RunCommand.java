package org.soundtoll.daemon.run;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.soundtoll.config.ConfigException;
import org.soundtoll.config.Configuration;
import org.soundtoll.daemon.capture.LiveCapture;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.cli.Signals;
import org.soundtoll.daemon.cli.StateOptions;
import org.soundtoll.daemon.events.EveFields;
import org.soundtoll.daemon.metrics.Metrics;
import org.soundtoll.daemon.metrics.SensorMetrics;
import org.soundtoll.daemon.metrics.StatusServer;
import org.soundtoll.daemon.pipeline.Pipeline;
import org.soundtoll.daemon.pipeline.Tally;
import org.soundtoll.daemon.serve.Services;
import org.soundtoll.daemon.web.Sensor;
import org.soundtoll.daemon.web.Traffic;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code soundtoll run}. */
@Command(description = "Listen on an interface until SIGTERM. SIGHUP reloads the configuration.")
public final class RunCommand implements Callable<Integer> {
  @Mixin private StateOptions state;
  @Mixin private Output output;

  @Option(
      names = "--interface",
      required = true,
      paramLabel = "IF",
      description = "The interface that the mirror port is cabled to.")
  private String device;

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      defaultValue = "127.0.0.1:9464",
      converter = ListenAddress.class,
      description = "Where /metrics, /healthz and /readyz are served. Default: ${DEFAULT-VALUE}.")
  private InetSocketAddress listen;

  @Override
  public Integer call() throws IOException, ConfigException {
    Configuration config = state.configuration();
    Signals signals = new Signals();
    Metrics metrics = new Metrics();
    Tally tally = new Tally(metrics::time);
    try (StatusServer status = new StatusServer(listen, metrics);
        Pipeline pipeline =
            new Pipeline(state.dataDirectory(), config, Pipeline.Mode.LIVE, output, tally);
        LiveCapture capture =
            LiveCapture.start(device, config.capture(), config.wire(), pipeline.audio());
        Services services =
            new Services(
                state.dataDirectory(),
                config,
                pipeline.catalog(),
                new Sensor(
                    device,
                    () -> Traffic.of(capture.engine(), tally, capture.kernelDrops()),
                    () -> troubles(capture, pipeline)),
                metrics)) {
      // Closing the capture then throws the cause.
      capture.failure().thenRun(signals::stop);
      SensorMetrics.register(metrics, capture, pipeline, tally);
      Reloader reloader =
          new Reloader(state, config, capture.engine(), pipeline, services, metrics);
      status.readyUnless(() -> troubles(capture, pipeline));
      log().info("Ready. Metrics are at http://{}/metrics", EveFields.endpoint(status.address()));
      while (signals.next() == Signals.Request.RELOAD) {
        reloader.reload();
      }
      log().info("Stopping: finishing the transfers that are under way");
      status.readyUnless(() -> List.of("stopping"));
      pipeline.stopRetrying();
    }
    return Failures.DONE;
  }

  private List<String> troubles(LiveCapture capture, Pipeline pipeline) {
    List<String> troubles = new ArrayList<>();
    if (!capture.isUp()) {
      troubles.add("the interface " + device + " is down");
    }
    String trouble = pipeline.trouble();
    if (trouble != null) {
      troubles.add(trouble);
    }
    String outOfReach = pipeline.catalogTrouble();
    if (outOfReach != null) {
      troubles.add("the cluster cannot be searched: " + outOfReach);
    }
    return troubles;
  }

  /** Not a field, so that listing the commands does not start the logging framework. */
  private static Logger log() {
    return LoggerFactory.getLogger(RunCommand.class);
  }
}
