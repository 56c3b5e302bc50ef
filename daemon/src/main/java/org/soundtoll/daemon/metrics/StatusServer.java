package org.soundtoll.daemon.metrics;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.soundtoll.daemon.events.EveFields;

/** Serves {@code /metrics}, {@code /healthz} and {@code /readyz}. */
public final class StatusServer implements AutoCloseable {
  private static final String TEXT = "text/plain; charset=utf-8";

  private final HttpServer server;
  private final Metrics metrics;
  private volatile Supplier<List<String>> troubles = () -> List.of("starting");

  public StatusServer(InetSocketAddress address, Metrics metrics) throws IOException {
    this.metrics = metrics;
    try {
      server = HttpServer.create(address, 0);
    } catch (IOException e) {
      throw new IOException(
          "cannot listen on "
              + EveFields.endpoint(address)
              + ": "
              + e.getMessage()
              + ". Choose another address with --listen.",
          e);
    }
    // Platform threads: the carriers of virtual ones may all be decoding.
    server.setExecutor(
        Executors.newFixedThreadPool(4, Thread.ofPlatform().daemon().name("status-", 1).factory()));
    server.createContext("/", this::handle);
    server.start();
  }

  public InetSocketAddress address() {
    return server.getAddress();
  }

  /** It is ready whenever the list, of reasons why it is not, is empty. */
  public void readyUnless(Supplier<List<String>> reasons) {
    troubles = reasons;
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      if (!List.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
        exchange.getResponseHeaders().set("Allow", "GET, HEAD");
        send(exchange, 405, TEXT, "only GET and HEAD\n");
        return;
      }
      switch (String.valueOf(exchange.getRequestURI().getPath())) {
        case "/metrics" -> send(exchange, 200, TEXT + "; version=0.0.4", metrics.scrape());
        case "/healthz" -> send(exchange, 200, TEXT, "ok\n");
        case "/readyz" -> {
          String why = String.join("\n", troubles.get());
          send(exchange, why.isEmpty() ? 200 : 503, TEXT, (why.isEmpty() ? "ready" : why) + "\n");
        }
        default -> send(exchange, 404, TEXT, "here are /metrics, /healthz and /readyz\n");
      }
    }
  }

  private static void send(HttpExchange exchange, int status, String type, String text)
      throws IOException {
    byte[] body = text.getBytes(StandardCharsets.UTF_8);
    boolean head = exchange.getRequestMethod().equals("HEAD");
    exchange.getResponseHeaders().set("Content-Type", type);
    exchange.sendResponseHeaders(status, head ? -1 : body.length);
    if (!head) {
      exchange.getResponseBody().write(body);
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
