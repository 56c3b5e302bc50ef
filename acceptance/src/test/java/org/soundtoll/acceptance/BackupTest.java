package org.soundtoll.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.soundtoll.licensing.Charge;

class BackupTest {
  @TempDir Path folder;

  @Test
  void aRunningDaemonIsBackedUpWhileItChargesAndSeesARestoreAtOnce() throws Exception {
    Path data = folder.resolve("data");
    Path backup = folder.resolve("backup");
    try (Shop shop = new Shop(folder)) {
      Charge before = shop.offer();
      String link = shop.link(before);
      Run saving = Run.soundtoll("backup", "--data", data, backup);
      while (saving.process().isAlive()) {
        shop.offer();
        Thread.sleep(10);
      }
      saving.exits(0);
      Run.tool("env", "-C", backup, "sha256sum", "--check", "--strict", "SHA256SUMS");
      Charge after = shop.offer();
      Run.soundtoll("catalog", "remove", "--data", data, Demo.TRACKS).exits(0);
      Callable<Integer> tracks =
          () -> {
            var tiers = Web.api(shop.console + "/api/tiers");
            return tiers.get("hot_tracks").asInt() + tiers.get("cold_tracks").asInt();
          };
      shop.server.await("the removal", () -> tracks.call() == 1);

      assertThat(Run.soundtoll("restore", "--data", data, backup).exits(1).stderr())
          .contains("--replace");
      assertThat(Run.soundtoll("restore", "--replace", "--data", data, backup).exits(0).stderr())
          .contains("the former ledger is now");

      shop.server.await("the restored catalogue", () -> tracks.call() == 3);
      assertThat(
              Web.asOperator("GET", shop.console + "/api/charges/" + after.id(), "").statusCode())
          .isEqualTo(404);
      assertThat(Web.send("POST", link, "answer=accept").statusCode()).isEqualTo(303);
      assertThat(shop.offer().id()).as("no id is given out twice").isGreaterThan(after.id());
      assertThat(shop.books.ledger().verify()).isEmpty();
    }
  }

  @Test
  void aDamagedApplianceIsRestoredButADamagedBackupIsRefused() throws Exception {
    Path data = Demo.data(folder.resolve("data"));
    Path backup = folder.resolve("backup");
    Run.soundtoll("backup", "--data", data, backup).exits(0);
    Files.writeString(data.resolve("ledger.db"), "damaged ".repeat(500));
    Files.writeString(data.resolve("catalog/manifest"), "damaged");

    Run.soundtoll("restore", "--replace", "--data", data, backup).exits(0);
    Path capture = Demo.downloads(folder.resolve("capture.pcap"), 1);
    assertThat(Run.soundtoll("replay", "--json", "--data", data, capture).exits(0).events("notice"))
        .hasSize(2);

    Files.writeString(backup.resolve("ledger.db"), "damaged");
    assertThat(Run.soundtoll("restore", "--data", folder.resolve("new"), backup).exits(1).stderr())
        .contains("ledger.db is damaged. Nothing was restored.");
    assertThat(folder.resolve("new")).isEmptyDirectory();
  }
}
