package org.soundtoll.bench.ledger;

import java.io.IOException;
import java.io.Writer;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.commons.io.FileUtils;
import org.soundtoll.bench.search.Report;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.web.Appliance;
import org.soundtoll.daemon.web.Login;
import org.soundtoll.daemon.web.Sensor;
import org.soundtoll.daemon.web.Site;
import org.soundtoll.daemon.web.Traffic;
import org.soundtoll.licensing.ChargingOptions;
import org.soundtoll.licensing.DatabaseOptions;
import org.soundtoll.licensing.Days;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.licensing.LicensingOptions;
import org.soundtoll.licensing.MailOptions;
import org.soundtoll.licensing.PagesOptions;
import org.soundtoll.licensing.RadiusOptions;
import org.soundtoll.licensing.ReceiverPolicy;
import org.soundtoll.licensing.WebhookOptions;
import org.soundtoll.search.Catalog;
import org.soundtoll.search.SearchOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code bench ledger}. */
@Command(
    name = "ledger",
    description = "Times the console, the reports and a commit on full books.")
public final class LedgerCommand implements Callable<Integer> {
  /** Nothing delivers the webhooks, so every entry also waits in the outbox. */
  private static final LicensingOptions OPTIONS =
      new LicensingOptions(
          ReceiverPolicy.ENROLLED,
          ChargingOptions.defaults(),
          MailOptions.defaults(),
          new WebhookOptions("http://127.0.0.1:9/", null, "UNUSED", null, "urn:bench"),
          RadiusOptions.defaults(),
          PagesOptions.defaults(),
          DatabaseOptions.defaults());

  private static final List<String> QUERIES =
      List.of(
          "totals",
          "matches",
          "charges",
          "charges?after=5000",
          "charges?state=disputed",
          "charges?state=declined",
          "charges?receiver=s7",
          "charges?track=t0",
          "charges?track=t0&state=cancelled",
          "charges?from=2025-02-10&to=2025-02-14",
          "charges?from=2025-02&to=2025-02&state=accepted",
          "charges?from=2025-01",
          "charges?to=2024",
          "charges/5000",
          "tracks?search=number+9999",
          "outbox",
          "outbox/backlog",
          "report?from=2025-06&to=2025-06",
          "report?from=2025-06&to=2025-06&basis=booking",
          "report?rights_holder=Label+7",
          "report.csv",
          "report.csv?basis=booking");

  @Mixin private Output output;
  @Spec private CommandSpec spec;

  @Option(
      names = "--charges",
      paramLabel = "N",
      split = ",",
      defaultValue = "100000,1000000",
      description = "The sizes of the books. Default: ${DEFAULT-VALUE}.")
  private List<Integer> sizes;

  private interface Operation {
    void run() throws IOException, InterruptedException;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (sizes.stream().anyMatch(size -> size < 10_000)) {
      throw new ParameterException(spec.commandLine(), "--charges must be at least 10000");
    }
    for (int size : sizes) {
      Path folder = Files.createTempDirectory("soundtoll-bench");
      try {
        measure(folder, size);
      } finally {
        FileUtils.deleteDirectory(folder.toFile());
      }
    }
    return Failures.DONE;
  }

  private void measure(Path folder, int size) throws IOException, InterruptedException {
    Year year = new Year(size);
    String password = Login.randomSecret();
    Site.Door door = new Site.Door("127.0.0.1:0", new Login(password, InstantSource.system()));
    try (Licensing books = Licensing.open(folder, OPTIONS, year::now);
        Catalog catalog = Catalog.open(folder.resolve("catalog"), SearchOptions.defaults());
        Site site =
            new Site(
                new Appliance(folder, books, catalog, Sensor.stopped(Traffic.NONE)),
                door,
                OPTIONS.pages());
        HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build()) {
      year.enrol(books, folder);
      year.charge(books, size);
      long bytes = Files.size(folder.resolve(Licensing.FILE_NAME));
      new Report().with("charges", size).with("file_bytes", bytes).print(output);
      for (String query : QUERIES) {
        HttpRequest request =
            HttpRequest.newBuilder(URI.create(site.consoleUrl().orElseThrow() + "/api/" + query))
                .header("Authorization", "Bearer " + password)
                .build();
        time(size, query, query.startsWith("report") ? 3 : 21, () -> get(client, request));
      }
      time(
          size,
          "export every entry",
          1,
          () -> books.ledger().writeCsv(Days.ALL, Writer.nullWriter()));
      time(size, "commit one match", 501, () -> books.record(year.next(), Licensing.Notices.SEND));
      int[] erased = {0};
      time(size, "erase a subscriber", 11, () -> books.personalData().erase("s" + erased[0]++));
    }
  }

  private static void get(HttpClient client, HttpRequest request)
      throws IOException, InterruptedException {
    HttpResponse<String> response = client.send(request, HttpResponse.BodyHandlers.ofString());
    if (response.statusCode() != 200) {
      throw new IOException(request.uri() + " answered " + response.body());
    }
  }

  private void time(int size, String name, int times, Operation operation)
      throws IOException, InterruptedException {
    double[] millis = new double[times];
    for (int i = 0; i < times; i++) {
      long began = System.nanoTime();
      operation.run();
      millis[i] = (System.nanoTime() - began) / 1e6;
    }
    Arrays.sort(millis);
    new Report()
        .with("charges", size)
        .with("operation", name)
        .with("median_ms", millis[times / 2])
        .with("max_ms", millis[times - 1])
        .print(output);
  }
}
