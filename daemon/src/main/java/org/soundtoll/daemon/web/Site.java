package org.soundtoll.daemon.web;

import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.soundtoll.daemon.events.EveFields;
import org.soundtoll.licensing.Offers;
import org.soundtoll.licensing.PagesOptions;

/** The console and the receivers' pages, on a port each or on one. */
public final class Site implements AutoCloseable {
  private @Nullable Listener console;
  private @Nullable Listener pages;

  /** Where the console listens, and who may use it. */
  public record Door(String listen, Login login) {}

  /**
   * Starts to listen.
   *
   * @param door null for no console
   */
  public Site(Appliance appliance, @Nullable Door door, PagesOptions options) throws IOException {
    Handler offers = new OfferPage(appliance.licensing(), options.operator());
    String listen = options.listen();
    if (listen != null && (door == null || !listen.equals(door.listen) || listen.endsWith(":0"))) {
      pages = new Listener("the receivers' pages", listen, offers);
    }
    if (door != null) {
      Handler operator = new Console(appliance, door.login);
      Handler both =
          request -> (request.path().startsWith(Offers.PATH) ? offers : operator).handle(request);
      try {
        console = new Listener("the console", door.listen, pages == null ? both : operator);
      } catch (IOException e) {
        close();
        throw e;
      }
    }
  }

  /** Without a slash at the end. */
  public Optional<String> consoleUrl() {
    return url(console);
  }

  /** Of the listener, which a proxy may stand before. */
  public Optional<String> pagesUrl() {
    return url(pages).or(this::consoleUrl);
  }

  private static Optional<String> url(@Nullable Listener listener) {
    return Optional.ofNullable(listener).map(it -> "http://" + EveFields.endpoint(it.address()));
  }

  @Override
  public void close() {
    Optional.ofNullable(console).ifPresent(Listener::close);
    Optional.ofNullable(pages).ifPresent(Listener::close);
  }
}
