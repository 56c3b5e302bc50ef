package org.soundtoll.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.soundtoll.licensing.ChargeFilter;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.licensing.LicensingOptions;

/** A replay that is killed or runs out of room, and is then run again, equals one that was not. */
class CrashTest {
  private static final int KILLS = Integer.getInteger("soundtoll.kills", 3);
  private static final int HOSTS = 12;

  @TempDir static Path folder;
  private static List<Object> input;
  private static List<String> cleanBooks;
  private static long cleanMillis;

  @BeforeAll
  static void replayCleanly() throws Exception {
    // The webhook's messages are held back, and show that a charge commits with its notice.
    Path config =
        Files.writeString(
            folder.resolve("c.yaml"), "webhook: {url: 'http://127.0.0.1:9/', secret_env: UNUSED}");
    input =
        List.of(
            "--json", "--config", config, Demo.downloads(folder.resolve("capture.pcap"), HOSTS));
    Path data = Demo.data(folder.resolve("clean"));
    long began = System.nanoTime();
    replay(data).exits(0);
    cleanMillis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - began);
    cleanBooks = books(data);
    assertThat(cleanBooks).hasSize(2 * HOSTS);
  }

  private static Run replay(Path data) throws Exception {
    return Run.soundtoll("replay", "--data", data, input);
  }

  /** A line for each charge, once the books are found to balance. */
  private static List<String> books(Path data) throws Exception {
    List<String> lines = new ArrayList<>();
    try (Licensing licensing = Licensing.open(data, LicensingOptions.defaults())) {
      assertThat(licensing.ledger().verify()).isEmpty();
      licensing
          .ledger()
          .forEachCharge(
              ChargeFilter.ALL,
              c ->
                  lines.add(
                      "%s %s %d %s %s %s"
                          .formatted(
                              c.receiver(),
                              c.terms().trackId(),
                              c.id(),
                              c.state(),
                              c.amount(),
                              c.origin().capturedAt())));
      assertThat(licensing.outbox().messages(null, null, 1000)).hasSameSizeAs(lines);
    }
    return lines;
  }

  private static void assertAnnouncedOnlyWhatIsBooked(Run run, List<String> books)
      throws Exception {
    List<JsonNode> notices = run.events("notice");
    assertThat(books).hasSizeGreaterThanOrEqualTo(notices.size());
    for (int i = 0; i < notices.size(); i++) {
      JsonNode notice = notices.get(i);
      assertThat(books.get(i))
          .startsWith(notice.get("receiver").asText() + " " + notice.at("/track/id").asText());
    }
  }

  @Test
  void runsThatAreKilledAndReplayedEndWithTheChargesOfOneCleanRun() throws Exception {
    Random random = new Random();
    int killed = 0;
    int amidCharges = 0;
    for (int round = 0; killed < KILLS; round++) {
      Path data = Demo.data(folder.resolve("killed" + round));
      try (Run victim = replay(data)) {
        // Starting takes much of the time, so two runs in three are let charge first.
        int notices = killed % 3 == 2 ? 0 : 1 + random.nextInt(HOSTS);
        while (victim.events("notice").size() < notices && victim.process().isAlive()) {
          Thread.sleep(2);
        }
        Thread.sleep(random.nextLong(notices == 0 ? cleanMillis : 30));
        victim.process().destroyForcibly().waitFor();
        killed += victim.process().exitValue() == 128 + 9 ? 1 : 0;
        assertThat(victim.process().exitValue()).as(victim.stderr()).isIn(0, 128 + 9);

        // Recovery is left to the replay, and the state before it is read from a copy.
        Run.tool("cp", "-r", data, data + "-copy");
        List<String> survived = books(Path.of(data + "-copy"));
        assertAnnouncedOnlyWhatIsBooked(victim, survived);
        amidCharges += !survived.isEmpty() && survived.size() < cleanBooks.size() ? 1 : 0;
        assertThat(replay(data).exits(0).events("notice"))
            .hasSize(cleanBooks.size() - survived.size());
        assertThat(books(data)).isEqualTo(cleanBooks);
      }
    }
    System.out.printf(
        "%d runs were killed, %d of them between the first charge and the last%n",
        killed, amidCharges);
  }

  @Test
  void aFullDiskStopsChargingWithAClearErrorAndDamagesNothing() throws Exception {
    Needs.root();
    Path disk = Files.createDirectory(folder.resolve("disk"));
    Run.tool("mount", "-t", "tmpfs", "-o", "size=16m", "tmpfs", disk);
    try {
      Path data = Demo.data(disk.resolve("data"));
      Path ballast = disk.resolve("ballast");
      Files.write(ballast, new byte[(int) (disk.toFile().getUsableSpace() - 500_000)]);

      Run stopped = replay(data).exits(1);
      assertThat(stopped.stderr()).contains("ledger.db: the disk is full").doesNotContain("\tat ");
      Files.delete(ballast);
      List<String> survived = books(data);
      assertThat(survived)
          .isNotEmpty()
          .hasSizeLessThan(cleanBooks.size())
          .hasSameSizeAs(stopped.events("notice"));
      assertAnnouncedOnlyWhatIsBooked(stopped, survived);

      replay(data).exits(0);
      assertThat(books(data)).isEqualTo(cleanBooks);
    } finally {
      Run.tool("umount", disk);
    }
  }
}
