package org.soundtoll.config;

import java.nio.file.Path;
import org.soundtoll.cluster.ClusterOptions;
import org.soundtoll.licensing.ChargingOptions;
import org.soundtoll.licensing.DatabaseOptions;
import org.soundtoll.licensing.LicensingOptions;
import org.soundtoll.licensing.MailOptions;
import org.soundtoll.licensing.PagesOptions;
import org.soundtoll.licensing.RadiusOptions;
import org.soundtoll.licensing.ReceiverPolicy;
import org.soundtoll.licensing.WebhookOptions;
import org.soundtoll.protocol.WireOptions;
import org.soundtoll.search.SearchOptions;

/** The whole YAML file. Each section is the options record of the module that uses it. */
public record Configuration(
    // One section a line.
    CaptureOptions capture,
    WireOptions wire,
    AudioOptions audio,
    EventOptions events,
    SearchOptions search,
    ClusterOptions cluster,
    DatabaseOptions database,
    ReceiverPolicy receivers,
    ChargingOptions charging,
    MailOptions mail,
    WebhookOptions webhook,
    PagesOptions pages,
    ConsoleOptions console,
    RadiusOptions radius) {

  public Configuration {
    // The module checks what spans its sections.
    var _ = new LicensingOptions(receivers, charging, mail, webhook, radius, pages, database);
  }

  public static Configuration defaults() {
    return new Configuration(
        // In the order above.
        CaptureOptions.defaults(),
        WireOptions.defaults(),
        AudioOptions.defaults(),
        EventOptions.defaults(),
        SearchOptions.defaults(),
        ClusterOptions.defaults(),
        DatabaseOptions.defaults(),
        ReceiverPolicy.ALL,
        ChargingOptions.defaults(),
        MailOptions.defaults(),
        WebhookOptions.defaults(),
        PagesOptions.defaults(),
        ConsoleOptions.defaults(),
        RadiusOptions.defaults());
  }

  /** The sections that the licensing module takes together. */
  public LicensingOptions licensing() {
    return new LicensingOptions(receivers, charging, mail, webhook, radius, pages, database);
  }

  /** Reads the file over the defaults. Relative paths in it start at the file's folder. */
  public static Configuration load(Path file) throws ConfigException {
    return YamlBinder.bind(file, Configuration.class, defaults());
  }
}
