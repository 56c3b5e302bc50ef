package org.soundtoll.licensing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.soundtoll.licensing.MailOptions.Tls;
import org.soundtoll.licensing.Outbox.Message;
import org.soundtoll.licensing.Outbox.State;

/** Against aiosmtpd, which also reads each mail with a parser that is not Jakarta's. */
class MailTest extends Books {
  private Process relay;

  static MailOptions options(int port, Tls tls, Path secrets, Path templates) {
    return new MailOptions(
        "127.0.0.1",
        port,
        tls,
        secrets == null ? null : secrets.resolve("ca.pem"),
        secrets == null ? null : "user",
        secrets == null ? null : secrets.resolve("password"),
        null,
        "Exämple Net <music@example.net>",
        templates,
        Duration.ofSeconds(10),
        Duration.ofHours(1));
  }

  private int startRelay(int port, Tls tls) throws Exception {
    Tools.need("/usr/lib/python3/dist-packages/aiosmtpd");
    Path script = Path.of(getClass().getResource("/relay.py").toURI());
    List<String> command =
        new ArrayList<>(
            List.of(
                "/usr/bin/python3", "" + script, "" + port, tls.name().toLowerCase(Locale.ROOT)));
    if (tls != Tls.NONE) {
      command.addAll(List.of("" + folder.resolve("relay.pem"), "" + folder.resolve("relay.key")));
    }
    relay =
        new ProcessBuilder(command)
            .redirectOutput(folder.resolve("mails").toFile())
            .redirectError(folder.resolve("relay.log").toFile())
            .start();
    while (printed().isEmpty()) {
      assertThat(relay.isAlive()).as(Files.readString(folder.resolve("relay.log"))).isTrue();
      Thread.sleep(20);
    }
    return printed().getFirst().get("port").asInt();
  }

  private void plainRelay() throws Exception {
    mail = options(startRelay(0, Tls.NONE), Tls.NONE, null, null);
    subscribers(SUBSCRIBERS);
  }

  private void certificate(String name, String address) throws Exception {
    String make =
        "/usr/bin/openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=relay"
            + " -addext subjectAltName=IP:%s -keyout %2$s.key -out %2$s.pem";
    Tools.run("", make.formatted(address, folder.resolve(name)).split(" "));
    Files.writeString(folder.resolve("ca.pem"), Files.readString(folder.resolve(name + ".pem")));
    Files.writeString(folder.resolve("password"), "pass word\n");
  }

  @AfterEach
  void stopRelay() throws InterruptedException {
    if (relay != null) {
      relay.destroyForcibly().waitFor();
    }
  }

  private List<JsonNode> printed() throws IOException {
    return new ObjectMapper()
        .readerFor(JsonNode.class)
        .<JsonNode>readValues(folder.resolve("mails").toFile())
        .readAll();
  }

  /** Returns every mail that the relay has taken. */
  private List<JsonNode> deliver() throws IOException {
    try (Courier courier = books().courier()) {
      courier.flush();
    }
    return printed().stream().skip(1).toList();
  }

  private List<Message> outbox() throws IOException {
    return books().outbox().messages(null, null, 1000).reversed();
  }

  @ParameterizedTest
  @EnumSource(names = {"STARTTLS", "IMPLICIT"})
  void aNoticeGoesOverTlsToTheSubscribersOwnFirstAddress(Tls tls) throws Exception {
    certificate("relay", "127.0.0.1");
    mail = options(startRelay(0, tls), tls, folder, null);
    subscribers(
        "id,name,email,enrolled\ns1,Sübscriber One,one@example.net other@example.net,yes\n");
    Charge charge = offer("a", "other@example.net");
    offer("a", "stranger@example.org");

    List<JsonNode> mails = deliver();

    assertThat(mails).hasSize(1);
    JsonNode sent = mails.getFirst();
    assertThat(sent.get("envelope").asText()).isEqualTo("one@example.net");
    assertThat(sent.get("authenticated").asBoolean()).isTrue();
    assertThat(sent.get("from").asText()).isEqualTo("Exämple Net <music@example.net>");
    assertThat(sent.get("subject").asText()).isEqualTo("A licence for \"Title a\"");
    String link = "https://music.example.net/offer/" + books().offers().token(charge);
    for (String part : List.of("text", "html")) {
      assertThat(sent.get(part).asText())
          .contains("Sübscriber One", "Title a", "1.29 EUR", "https://example.org/licence/a", link);
    }
    assertThat(outbox()).extracting(Message::state).containsExactly(State.SENT);
  }

  @ParameterizedTest
  @EnumSource(names = {"STARTTLS", "IMPLICIT"})
  void nothingIsSentToARelayWhoseCertificateIsForAnotherHostOrNotTrusted(Tls tls) throws Exception {
    certificate("relay", "127.0.0.2");
    mail = options(startRelay(0, tls), tls, folder, null);
    subscribers(SUBSCRIBERS);
    offer("a", "192.0.2.1");
    assertThat(deliver()).isEmpty();
    assertThat(outbox().getFirst().lastError()).contains("subject alternative name");

    certificate("other", "127.0.0.1");
    books().outbox().retry();
    assertThat(deliver()).isEmpty();
    assertThat(outbox())
        .extracting(Message::state, Message::attempts)
        .containsExactly(tuple(State.PENDING, 2));
  }

  @Test
  void aRelayWithoutStartTlsGetsNeitherMailNorPassword() throws Exception {
    certificate("relay", "127.0.0.1");
    mail = options(startRelay(0, Tls.NONE), Tls.STARTTLS, folder, null);
    subscribers(SUBSCRIBERS);
    offer("a", "192.0.2.1");

    assertThat(deliver()).isEmpty();
    assertThat(outbox().getFirst().lastError()).contains("STARTTLS").doesNotContain("pass word");
  }

  @Test
  void noticesAreGatheredAndASubscriberGetsOneMailAnHour() throws Exception {
    plainRelay();
    offer("a", "192.0.2.1");
    offer("free", "192.0.2.1");
    assertThat(deliver())
        .singleElement()
        .satisfies(
            sent -> {
              assertThat(sent.get("subject").asText()).startsWith("2 notices");
              assertThat(sent.get("text").asText()).contains("Title a", "Title free", "is free");
            });

    offer("b", "192.0.2.1");
    offer("b", "192.0.2.17");
    pass(Duration.ofMinutes(59));
    offer("c", "192.0.2.1");
    assertThat(deliver())
        .extracting(sent -> sent.get("envelope").asText())
        .containsExactly("one@example.net", "two@example.net");

    pass(Duration.ofMinutes(1));
    assertThat(deliver().get(2).get("text").asText())
        .contains("Title b", "Title c")
        .doesNotContain("Title a");
  }

  @Test
  void aDeadRelayDelaysNoticesWhichThenArriveOnceUnderTheirFirstId() throws Exception {
    plainRelay();
    stopRelay();
    offer("a", "192.0.2.1");
    offer("a", "192.0.2.17");
    deliver();
    String id = outbox().getFirst().messageId();
    assertThat(outbox())
        .as("the second is not tried in vain")
        .extracting(Message::attempts)
        .containsExactly(1, 0);
    offer("b", "192.0.2.1");

    startRelay(mail.port(), Tls.NONE);
    pass(Duration.ofSeconds(5));
    assertThat(deliver())
        .hasSize(2)
        .filteredOn(sent -> sent.get("message-id").asText().equals("<" + id + "@example.net>"))
        .singleElement()
        .satisfies(sent -> assertThat(sent.get("text").asText()).doesNotContain("Title b"));
    pass(Duration.ofHours(2));
    assertThat(deliver()).hasSize(3);
    assertThat(outbox()).extracting(Message::state).containsOnly(State.SENT);
  }

  @Test
  void oneRefusedRecipientHoldsUpNobodyElseAndCanBeRetried() throws Exception {
    plainRelay();
    subscribers("id,email\ns1,gone@example.net\ns2,busy@example.net\n");
    for (String address : List.of("192.0.2.1", "192.0.2.17", "192.0.2.3")) {
      offer("a", address);
    }

    assertThat(deliver()).hasSize(1);
    assertThat(outbox())
        .extracting(Message::state)
        .containsExactly(State.FAILED, State.PENDING, State.SENT);
    assertThat(outbox().getFirst().lastError()).endsWith("refused the recipient with SMTP 550");

    subscribers("id,email\ns1,one@bücher.example\n");
    assertThat(books().outbox().retry()).isEqualTo(2);
    assertThat(deliver())
        .extracting(sent -> sent.get("envelope").asText())
        .containsExactly("three@example.net", "one@xn--bcher-kva.example", "busy@example.net");
  }

  @Test
  void markupAndLineBreaksInATitleStayText() throws Exception {
    plainRelay();
    String title = "<b>曲</b> {{link}}\r\nBcc: x@example.org";
    books()
        .tracks()
        .putAll(List.of(new Terms("m", title, "", "", "", new Money(1, "EUR"), "javascript:x")));
    offer("m", "192.0.2.1");

    JsonNode sent = deliver().getFirst();

    assertThat(sent.has("bcc")).isFalse();
    assertThat(sent.get("subject").asText())
        .isEqualTo("A licence for \"<b>曲</b> {{link}} Bcc: x@example.org\"");
    assertThat(sent.get("html").asText())
        .contains("&lt;b&gt;曲&lt;/b&gt; {{link}}")
        .doesNotContain("javascript");
  }

  @Test
  void theReceiverIsToldOfARulingEvenIfItWasMadeWithoutTheConfiguration() throws Exception {
    plainRelay();
    Charge charge = offer("a", "192.0.2.1");
    deliver();
    MailOptions configured = mail;
    mail = MailOptions.defaults();
    reopen().offers().settle(charge.id(), Offers.Ruling.CANCEL, "Our mistake.");
    mail = configured;
    reopen();
    pass(Duration.ofHours(1));

    assertThat(deliver().getLast().get("text").asText()).contains("Our mistake.", "withdrawn");
  }

  @Test
  void theOperatorsTemplateReplacesOursAndAMistakeInItShowsAtTheStart() throws Exception {
    Path templates = Files.createDirectory(folder.resolve("templates"));
    Path subject = templates.resolve("subject.txt");
    mail = options(startRelay(0, Tls.NONE), Tls.NONE, null, templates);
    subscribers(SUBSCRIBERS);
    offer("a", "192.0.2.1");

    Files.writeString(subject, "{{#notices}}{{#cancelled}}{{titel}}{{/cancelled}}{{/notices}}");
    assertThatThrownBy(books()::courier).hasMessageContainingAll("subject.txt", "titel", "line 1");

    Files.writeString(subject, "Für {{name}}: {{count}}\r\n", StandardCharsets.UTF_16);
    assertThat(deliver().getFirst().get("subject").asText()).isEqualTo("Für Subscriber One: 1");
  }
}
