package org.soundtoll.daemon.demo;

import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import org.soundtoll.config.Configuration;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.cli.Signals;
import org.soundtoll.daemon.cli.StateOptions;
import org.soundtoll.daemon.web.Appliance;
import org.soundtoll.daemon.web.Login;
import org.soundtoll.daemon.web.Sensor;
import org.soundtoll.daemon.web.Site;
import org.soundtoll.daemon.web.Traffic;
import org.soundtoll.licensing.ChargeFilter;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.licensing.Offers;
import org.soundtoll.licensing.PagesOptions;
import org.soundtoll.search.Catalog;

/** The console and the receivers' pages on the demo's data. Nothing is sent anywhere. */
final class DemoSite {
  private DemoSite() {}

  /** Serves on a free port of loopback, under a new password, until the process is stopped. */
  static void serve(Path data, Configuration config, Traffic traffic, Output output)
      throws IOException {
    Signals signals = new Signals();
    String password = Login.randomSecret();
    Site.Door door = new Site.Door("127.0.0.1:0", new Login(password, InstantSource.system()));
    try (Licensing licensing = Licensing.open(data, config.licensing());
        Catalog catalog = Catalog.open(StateOptions.catalogFolder(data), config.search());
        Site site =
            new Site(
                new Appliance(data, licensing, catalog, Sensor.stopped(traffic)),
                door,
                new PagesOptions(null, null, "Example Net"))) {
      String url = site.consoleUrl().orElseThrow();
      output.text("\n3. The receivers' pages, which their notices link to\n");
      licensing
          .ledger()
          .forEachCharge(
              ChargeFilter.ALL,
              charge ->
                  output.text(
                      "   %-20s %s"
                          .formatted(
                              charge.receiver(),
                              url + Offers.PATH + licensing.offers().token(charge))));
      output.result(
          "\n4. The operator's console, until Ctrl-C\n\n   %s/\n   Password: %s"
              .formatted(url, password),
          json -> {
            json.writeStringField("console", url + "/");
            json.writeStringField("password", password);
          });
      while (signals.next() == Signals.Request.RELOAD) {
        Output.warn("the demo has nothing to reload");
      }
    }
  }
}
