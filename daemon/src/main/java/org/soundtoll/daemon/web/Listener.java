package org.soundtoll.daemon.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.licensing.ListenAddress;

/**
 * One HTTP port. Many clients may be sending or receiving, but only a few are answered at once, so
 * that visitors cannot take the processor from capture. The launcher limits a request's time.
 */
final class Listener implements AutoCloseable {
  private static final int MAX_CLIENTS = 256;
  private static final int MAX_ANSWERED_AT_ONCE = 4;
  private static final int MAX_BODY_BYTES = 64 << 10;
  private static final Map<String, String> ON_EVERY_RESPONSE =
      Map.of(
          "Cache-Control", "no-store",
          "Content-Security-Policy",
              "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
          "Referrer-Policy", "no-referrer",
          "X-Content-Type-Options", "nosniff",
          "X-Robots-Tag", "noindex");

  private final HttpServer server;
  private final Handler handler;
  private final Semaphore turns = new Semaphore(MAX_ANSWERED_AT_ONCE, true);
  private final ExecutorService threads =
      new ThreadPoolExecutor(
          0,
          MAX_CLIENTS,
          1,
          TimeUnit.MINUTES,
          new SynchronousQueue<>(),
          Thread.ofPlatform().daemon().name("web-", 1).factory());

  /**
   * @param what is served, for the error message
   */
  Listener(String what, String listen, Handler handler) throws IOException {
    this.handler = handler;
    try {
      server = HttpServer.create(ListenAddress.parse(listen).resolve(), MAX_CLIENTS);
    } catch (IOException e) {
      throw new IOException("cannot serve " + what + " on " + listen + ": " + e.getMessage(), e);
    }
    server.setExecutor(threads);
    server.createContext("/", this::serve);
    server.start();
  }

  InetSocketAddress address() {
    return server.getAddress();
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      byte[] body = exchange.getRequestBody().readNBytes(MAX_BODY_BYTES + 1);
      Response response =
          body.length > MAX_BODY_BYTES
              ? Response.problem(413, "the body is over " + MAX_BODY_BYTES + " bytes")
              : answer(exchange, new String(body, UTF_8));
      ON_EVERY_RESPONSE.forEach(exchange.getResponseHeaders()::set);
      response.headers().forEach(exchange.getResponseHeaders()::set);
      boolean empty = exchange.getRequestMethod().equals("HEAD") || response.body().length == 0;
      exchange.sendResponseHeaders(response.status(), empty ? -1 : response.body().length);
      if (!empty) {
        exchange.getResponseBody().write(response.body());
      }
    }
  }

  private Response answer(HttpExchange exchange, String body) {
    String method = exchange.getRequestMethod();
    turns.acquireUninterruptibly();
    try {
      return handler.handle(
          new Request(
              method.equals("HEAD") ? "GET" : method,
              Objects.requireNonNullElse(exchange.getRequestURI().getRawPath(), ""),
              exchange.getRequestHeaders(),
              exchange.getRemoteAddress().getAddress(),
              Request.decode(exchange.getRequestURI().getRawQuery()),
              body));
    } catch (Refusal e) {
      return Response.problem(e.status(), String.valueOf(e.getMessage()));
    } catch (IOException e) {
      return Response.problem(503, Failures.describe(e));
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(Listener.class).error("a web request failed: {}", e.toString());
      return Response.problem(500, "this is a fault in Soundtoll. Its log has the cause");
    } finally {
      turns.release();
    }
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdown();
  }
}
