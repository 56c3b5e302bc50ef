package org.soundtoll.bench.ledger;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.soundtoll.daemon.cli.Progress;
import org.soundtoll.licensing.Charge;
import org.soundtoll.licensing.ChargeState;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.licensing.Match;
import org.soundtoll.licensing.Money;
import org.soundtoll.licensing.Offer;
import org.soundtoll.licensing.Receiver;
import org.soundtoll.licensing.Terms;
import org.soundtoll.licensing.Verdict;

/**
 * A year of an ISP's charges, made through the product's own calls. Demand for tracks follows
 * Zipf's law, a third of the subscribers accept automatically, and one offer in a thousand is
 * disputed.
 */
final class Year {
  static final int TRACKS = 100_000;
  static final int SUBSCRIBERS = 50_000;

  private static final Instant START = Instant.parse("2025-01-01T00:00:00Z");
  private static final int BATCH = 2_000;

  /** As long as that of a real match. */
  private static final String EVIDENCE =
      IntStream.range(0, 24)
          .mapToObj(i -> "{\"at_seconds\":" + 9.25 * i + ",\"bit_error_rate\":0.0187}")
          .collect(Collectors.joining(",", "{\"bit_error_rates\":[", "]}"));

  private final Random random = new Random(1);
  private final Duration step;
  private volatile Instant now = START;

  Year(int charges) {
    step = Duration.ofDays(364).dividedBy(charges);
  }

  Instant now() {
    return now;
  }

  /** The subscriber's fixed address, in the range for benchmarks. */
  static String address(int subscriber) {
    return "198.18." + subscriber / 250 + "." + (1 + subscriber % 250);
  }

  void enrol(Licensing books, Path folder) throws IOException {
    books.tracks().putAll(IntStream.range(0, TRACKS).mapToObj(Year::terms).toList());
    List<String> rows = new ArrayList<>(List.of("id,ip,enrolled,auto_accept_cap"));
    for (int i = 0; i < SUBSCRIBERS; i++) {
      rows.add("s" + i + "," + address(i) + ",yes," + (i % 3 == 0 ? "20" : ""));
    }
    books
        .subscribers()
        .importCsv(Files.write(folder.resolve("subscribers.csv"), rows), null, false);
  }

  /** Offers are not swept, so that the list of open ones is as long as it can be. */
  void charge(Licensing books, int charges) throws IOException {
    try (Progress progress = new Progress("Charging", charges)) {
      for (int made = 0; made < charges; ) {
        List<Match> batch =
            IntStream.range(0, Math.min(BATCH, charges - made)).mapToObj(_ -> next()).toList();
        int before = made;
        for (Verdict verdict : books.recordAll(batch, Licensing.Notices.SEND)) {
          for (Charge charge : verdict.notices()) {
            made++;
            if (charge.state() == ChargeState.OFFERED && random.nextInt(1_000) == 0) {
              books.offers().answer(books.offers().token(charge), Offer.Answer.DISPUTE, "Not mine");
            }
          }
        }
        now = START.plus(step.multipliedBy(made));
        progress.advance(made - before);
      }
    }
  }

  Match next() {
    int track = (int) Math.pow(TRACKS + 1, random.nextDouble()) - 1;
    long flow = random.nextLong() >>> 12;
    Receiver to = new Receiver.Host(address(random.nextInt(SUBSCRIBERS)), 50_000);
    Instant at = now.plusMillis(random.nextLong(step.toMillis() * BATCH + 1));
    return new Match(
        at, flow, "1:" + flow, "http", "t" + track, List.of(to), 1, true, 0.02, "hot", EVIDENCE);
  }

  private static Terms terms(int track) {
    return new Terms(
        "t" + track,
        "Title number " + track,
        "Artist " + track % 9_973,
        String.format(Locale.ROOT, "ZZBEN%07d", track),
        "Label " + track % 200,
        new Money(99 + track % 3 * 30, track % 10 == 9 ? "USD" : "EUR"),
        "https://label.example/licence");
  }
}
