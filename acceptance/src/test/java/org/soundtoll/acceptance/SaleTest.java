package org.soundtoll.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From a capture to the mail, the click and the rights holder's report, by the commands alone. */
class SaleTest {
  @TempDir Path folder;
  private List<Object> state;

  private Run soundtoll(Object... words) throws Exception {
    return Run.soundtoll(List.of(words), state).exits(0);
  }

  @Test
  void aDownloadBecomesAMailAClickAndALineInTheReport() throws Exception {
    Path script = Run.ROOT.resolve("licensing/src/test/resources/relay.py");
    Needs.tools("aiosmtpd");
    try (Run relay = Run.start("/usr/bin/python3", script, 0, "none");
        Browser browser = new Browser()) {
      relay.await("its port", () -> !relay.lines().isEmpty());
      Path config =
          Files.writeString(
              folder.resolve("soundtoll.yaml"),
              """
              receivers: enrolled
              pages: {listen: "127.0.0.1:%1$d", url: "http://127.0.0.1:%1$d"}
              mail: {host: 127.0.0.1, port: %2$s, tls: none, from: music@example.net}
              """
                  .formatted(Needs.freePort(), relay.lines().getFirst().get("port")));
      state = List.of("--data", Demo.data(folder.resolve("data")), "--config", config);
      String people =
          "id;email;ip;enrolled\nC1;one@example.net;192.0.2.1;yes\nC2;two@example.net;192.0.2.2;no\n";
      soundtoll("subscribers", "import", Files.writeString(folder.resolve("people.csv"), people));
      Path capture = Demo.downloads(folder.resolve("capture.pcap"), 3);

      try (Run server = Run.soundtoll("serve", state)) {
        Run held = soundtoll("replay", "--json", capture);
        assertThat(held.events("notice"))
            .extracting(e -> e.get("receiver").asText())
            .containsExactly("C1", "C1");
        assertThat(held.stdout()).doesNotContain("192.0.2.2", "192.0.2.3");
        assertThat(soundtoll("outbox", "list", "--json", "--state", "held").lines()).hasSize(2);
        assertThat(relay.lines()).as("a replay sends nothing unasked").hasSize(1);

        soundtoll("replay", "--deliver", capture);
        // Either of the two processes may be the one that sends it.
        relay.await("the mail", () -> relay.lines().size() > 1);
        JsonNode mail = relay.lines().getLast();
        assertThat(relay.lines()).hasSize(2);
        assertThat(mail.get("envelope").asText()).isEqualTo("one@example.net");
        List<String> links =
            Pattern.compile("http://\\S+/offer/\\S+")
                .matcher(mail.get("text").asText())
                .results()
                .map(MatchResult::group)
                .toList();
        assertThat(links).hasSize(2);

        server.await("the pages", () -> server.stderr().contains("Ready"));
        browser.open(
            Files.writeString(folder.resolve("mail.html"), mail.get("html").asText())
                .toUri()
                .toString());
        browser.screenshot("mail");
        browser.find("a", "See the offer").click();
        assertThat(browser.find("h1").getText()).isEqualTo("Copper Wire");
        browser.find("button", "Accept").click();
        browser.find("p", "Accepted.");
      }
    }

    String report =
        soundtoll("report", "--csv", "--period", "all", "--rights-holder", "Example Records")
            .stdout();
    assertThat(report.lines().skip(1))
        .containsExactly(
            "\"all\",\"Example Records\",\"ZZDEM2600001\",\"copper-wire\",\"Copper Wire\",\"Demo Synthesiser\",1,0,1,0,0,0,0,0,1.29,129,\"EUR\"",
            "\"all\",\"Example Records\",\"ZZDEM2600002\",\"night-packets\",\"Night Packets\",\"Demo Synthesiser\",1,1,0,0,0,0,0,0,0.00,0,\"EUR\"");
    assertThat(soundtoll("subscribers", "export", "--json", "C1").lines().getFirst().get("charges"))
        .hasSize(2);
    soundtoll("subscribers", "erase", "C1");
    assertThat(soundtoll("ledger", "export").stdout())
        .contains("129,129,\"EUR\"")
        .doesNotContain("C1");
  }
}
