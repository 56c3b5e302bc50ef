package org.soundtoll.daemon.serve;

import java.io.IOException;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.soundtoll.config.Configuration;
import org.soundtoll.daemon.web.Appliance;
import org.soundtoll.daemon.web.Login;
import org.soundtoll.daemon.web.Site;
import org.soundtoll.licensing.Accounting;
import org.soundtoll.licensing.Courier;
import org.soundtoll.licensing.Licensing;

/**
 * The services under one configuration. Making one reads every secret and template but takes no
 * port, so it can be made ready while another still serves.
 */
final class Shift implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Shift.class);

  private final Configuration config;
  private final Appliance appliance;
  private final Courier courier;
  private final Site.@Nullable Door door;
  private @Nullable Site site;
  private volatile @Nullable Accounting accounting;

  /**
   * @param appliance whose books this closes
   * @param before whose sessions go on if the password is the same
   */
  Shift(Configuration config, Appliance appliance, @Nullable Shift before) throws IOException {
    this.config = config;
    this.appliance = appliance;
    try {
      courier = appliance.licensing().courier();
      door = door(config, before == null ? null : before.door);
      if (config.radius().listen() != null) {
        config.radius().secret().read();
      }
    } catch (IOException e) {
      appliance.licensing().close();
      throw e;
    }
  }

  private static Site.@Nullable Door door(Configuration config, Site.@Nullable Door before)
      throws IOException {
    String listen = config.console().listen();
    if (listen == null) {
      return null;
    }
    String password = config.console().password().read();
    boolean same = before != null && before.login().hasPassword(password);
    return new Site.Door(
        listen,
        before != null && same ? before.login() : new Login(password, InstantSource.system()));
  }

  Licensing licensing() {
    return appliance.licensing();
  }

  Courier courier() {
    return courier;
  }

  long radiusCount(Accounting.Result result) {
    Accounting listening = accounting;
    return listening == null ? 0 : listening.count(result);
  }

  void listen() throws IOException {
    Site opened = new Site(appliance, door, config.pages());
    site = opened;
    if (config.radius().listen() != null) {
      Accounting listening = licensing().listenForAccounting();
      accounting = listening;
      LOG.info("RADIUS accounting is on UDP port {}", listening.port());
    }
    opened.consoleUrl().ifPresent(url -> LOG.info("The console is at {}/", url));
    opened.pagesUrl().ifPresent(url -> LOG.info("Receivers' pages are at {}/offer/", url));
  }

  void stopListening() throws IOException {
    if (site != null) {
      site.close();
      site = null;
    }
    Accounting listening = accounting;
    accounting = null;
    if (listening != null) {
      listening.close();
    }
  }

  @Override
  public void close() throws IOException {
    try (var _ = licensing();
        var _ = courier) {
      stopListening();
    }
  }
}
