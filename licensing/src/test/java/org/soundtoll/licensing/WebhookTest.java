package org.soundtoll.licensing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.standardwebhooks.Webhook;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.http.HttpHeaders;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.soundtoll.licensing.Outbox.Channel;
import org.soundtoll.licensing.Outbox.State;

@Timeout(60)
class WebhookTest extends Books {
  private static final String SECRET = "whsec_" + Base64.getEncoder().encodeToString(new byte[32]);

  private record Post(HttpHeaders headers, String body, JsonNode event) {}

  private final List<Post> posts = new CopyOnWriteArrayList<>();
  private final Semaphore answers = new Semaphore(1_000);
  private HttpServer endpoint;
  private volatile int status = 204;

  @BeforeEach
  void listen() throws IOException {
    endpoint = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0, "/", this::take);
    endpoint.start();
    String url = "http://127.0.0.1:" + endpoint.getAddress().getPort() + "/hook?key=hidden";
    webhook =
        new WebhookOptions(
            url,
            Files.writeString(folder.resolve("secret"), SECRET + "\n"),
            null,
            null,
            "urn:test");
  }

  private void take(HttpExchange exchange) throws IOException {
    try (exchange) {
      String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
      posts.add(
          new Post(
              HttpHeaders.of(exchange.getRequestHeaders(), (_, _) -> true),
              body,
              new ObjectMapper().readTree(body)));
      answers.acquireUninterruptibly();
      exchange.getResponseHeaders().add("Location", "/elsewhere");
      exchange.getResponseHeaders().add("Retry-After", status == 429 ? "7200" : "0");
      exchange.sendResponseHeaders(status, -1);
    }
  }

  @AfterEach
  void stop() {
    answers.release(1_000);
    endpoint.stop(0);
  }

  private List<String> deliver() throws IOException {
    try (Courier courier = books().courier()) {
      courier.flush();
    }
    return posts.stream().map(post -> post.event.at("/data/state").asText()).toList();
  }

  private Outbox.Message oldest() throws IOException {
    return books().outbox().messages(null, null, 100).getLast();
  }

  @Test
  void everyEntryIsACloudEventThatTheSchemesOwnLibraryVerifies() throws Exception {
    now = Instant.now();
    subscribers(SUBSCRIBERS);
    Charge charge = offer("a", "192.0.2.1");
    answer(charge, Offer.Answer.ACCEPT);
    books().offers().settle(charge.id(), Offers.Ruling.CANCEL, "");

    assertThat(deliver()).containsExactly("offered", "accepted", "cancelled");

    for (Post post : posts) {
      new Webhook(SECRET).verify(post.body, post.headers.map());
      assertThat(post.headers.firstValue("content-type").orElseThrow())
          .startsWith("application/cloudevents+json");
      assertThat(post.headers.firstValue("webhook-id")).hasValue(post.event.get("id").asText());
      assertThat(post.event.get("specversion").asText()).isEqualTo("1.0");
      assertThat(post.event.get("source").asText()).isEqualTo("urn:test");
      assertThat(post.event.at("/data/subscriber").asText()).isEqualTo("s1");
    }
    assertThat(posts.get(1).event.get("type").asText()).isEqualTo("org.soundtoll.charge.accepted");
    assertThat(posts)
        .extracting(post -> post.event.at("/data/owed_minor").asInt())
        .containsExactly(0, 129, -129);
  }

  @Test
  void retriesBackOffToAnHourRepeatTheSameBodyAndKeepAChargesOrder() throws IOException {
    answer(offer("a", "192.0.2.1"), Offer.Answer.ACCEPT);
    List<Long> waits = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      status = List.of(500, 302, 400, 410).get(i % 4);
      deliver();
      waits.add(Duration.between(now, oldest().dueAt()).toSeconds());
      now = oldest().dueAt();
    }
    assertThat(waits.subList(0, 10)).isSorted();
    assertThat(waits.getFirst()).isBetween(4L, 5L);
    assertThat(waits.getLast()).isBetween(2880L, 3600L);
    assertThat(oldest().lastError()).isEqualTo("127.0.0.1 answered HTTP 410");
    assertThat(posts).hasSize(12).extracting(Post::body).containsOnly(posts.getFirst().body);

    status = 200;
    pass(Duration.ofSeconds(1));
    assertThat(deliver()).hasSize(14).endsWith("offered", "accepted");
    assertThat(books().outbox().longestWait()).isZero();
  }

  @Test
  void retryAfterIsHonoured() throws IOException {
    status = 429;
    offer("a", "192.0.2.1");
    deliver();

    assertThat(oldest().dueAt()).isEqualTo(now.plusSeconds(7200));
  }

  @Test
  void heldNoticesWaitUntilTheyAreReleasedOrTheirTransferIsDeliveredForReal() throws IOException {
    Match first = match("a", CAPTURED, 1, true, receiver("192.0.2.1"));
    Match second = match("b", CAPTURED, 1, true, receiver("192.0.2.1"));
    List<Verdict> verdicts = books().recordAll(List.of(first, second), Licensing.Notices.HOLD);
    answer(verdicts.getLast().notices().getFirst(), Offer.Answer.DECLINE);
    assertThat(deliver()).isEmpty();

    record(first);
    assertThat(deliver()).containsExactly("offered");
    assertThat(books().outbox().release()).isEqualTo(2);
    assertThat(deliver()).containsExactly("offered", "offered", "declined");
  }

  @Test
  void anEndpointThatHangsStopsNoChargingAndItsParcelIsClaimedOnlyForAWhile() throws Exception {
    answers.drainPermits();
    offer("a", "192.0.2.1");
    try (Courier courier = books().courier()) {
      courier.start();
      while (posts.isEmpty()) {
        Thread.sleep(10);
      }
      assertThat(
              books()
                  .record(
                      match("b", CAPTURED, 1, true, receiver("192.0.2.1")), Licensing.Notices.HOLD)
                  .notices())
          .hasSize(1);
      assertThat(deliver()).as("another courier leaves it alone").hasSize(1);
      assertThat(oldest().dueAt()).isEqualTo(now.plus(Dispatch.CLAIM));
      answers.release(10);
    }
    assertThat(books().outbox().count(Channel.WEBHOOK, State.SENT)).isEqualTo(1);
  }

  @Test
  void aWeakSecretIsRefusedWithoutBeingShown() throws IOException {
    Files.writeString(folder.resolve("secret"), "hunter22");

    assertThatThrownBy(books()::courier)
        .hasMessageContaining("at least 24 bytes in Base64")
        .hasMessageNotContaining("hunter22");
  }
}
