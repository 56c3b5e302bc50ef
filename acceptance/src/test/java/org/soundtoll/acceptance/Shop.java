package org.soundtoll.acceptance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.soundtoll.config.Configuration;
import org.soundtoll.licensing.Charge;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.licensing.Match;
import org.soundtoll.licensing.Money;
import org.soundtoll.licensing.Receiver;
import org.soundtoll.licensing.Terms;

/** {@code soundtoll serve} on books in which every text holds markup. */
final class Shop implements AutoCloseable {
  static final String MARKUP = "<img src=x><b>bold</b> & \"quoted\" {{price}}";

  final Path config;
  final Licensing books;
  final Run server;
  final String console;
  final String pages;
  private int hosts;

  Shop(Path folder) throws Exception {
    Path data = Demo.data(folder.resolve("data"));
    Files.writeString(folder.resolve("password"), Web.PASSWORD + "\n");
    Files.writeString(folder.resolve("secret"), "whsec_" + "A".repeat(44));
    config =
        Files.writeString(
            folder.resolve("soundtoll.yaml"),
            """
            console: {listen: "127.0.0.1:%d", password_file: password}
            pages: {listen: "127.0.0.1:%d", operator: "Example <i>Net</i>"}
            webhook: {url: "http://127.0.0.1:%d/", secret_file: secret}
            """
                .formatted(Needs.freePort(), Needs.freePort(), Needs.freePort()));
    books = Licensing.open(data, Configuration.load(config).licensing());
    String unbroken = "W".repeat(80);
    books
        .tracks()
        .putAll(
            List.of(
                new Terms(
                    "<s>id",
                    MARKUP,
                    MARKUP + unbroken,
                    "",
                    MARKUP,
                    new Money(1250, "IQD"),
                    "javascript:void(0)")));
    Path capture = Demo.downloads(folder.resolve("capture.pcap"), 1);
    // nohup hands SIGHUP over as ignored, and reloads must work all the same.
    server =
        Run.start(
            "nohup", Run.ROOT.resolve("soundtoll"), "serve", "--data", data, "--config", config);
    Run.soundtoll("replay", "--data", data, "--config", config, capture).exits(0);
    server.await("the server", () -> server.stderr().contains("Ready"));
    console = logged("console is at (\\S+)/");
    pages = logged("pages are at (\\S+)/offer/");
  }

  private String logged(String pattern) throws IOException {
    Matcher found = Pattern.compile(pattern).matcher(server.stderr());
    return found.results().findFirst().orElseThrow().group(1);
  }

  /** Offers the marked-up track to a new receiver, with the evidence of a real match. */
  Charge offer() throws IOException {
    String evidence = books.sightings().recent(null, 1).getFirst().evidence();
    List<Receiver> to = List.of(new Receiver.Mailbox("<u>" + ++hosts + "@example.net"));
    Match match =
        new Match(
            Instant.now(),
            hosts,
            "1:" + hosts,
            "smtp",
            "<s>id",
            to,
            1,
            true,
            0.02,
            "hot",
            evidence);
    return books.record(match, Licensing.Notices.HOLD).notices().getFirst();
  }

  String link(Charge charge) throws IOException {
    return pages + "/offer/" + books.offers().token(charge);
  }

  String state(Charge charge) throws IOException {
    return books.ledger().charge(charge.id()).orElseThrow().state().toString();
  }

  @Override
  public void close() throws InterruptedException {
    books.close();
    server.close();
  }
}
