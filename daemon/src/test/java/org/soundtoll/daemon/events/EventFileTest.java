package org.soundtoll.daemon.events;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.soundtoll.config.EventOptions;

class EventFileTest {
  @Test
  void rotatesBetweenLinesAndKeepsTheNewestFiles(@TempDir Path folder) throws Exception {
    EventOptions options = new EventOptions(folder.resolve("logs/eve.json"), 1024, 2);
    for (int start = 0; start < 9; start += 3) {
      try (EventFile file = EventFile.open(options)) {
        for (int i = start; i < start + 3; i++) {
          file.append(Integer.toString(i).repeat(400));
        }
      }
    }
    assertThat(folder.resolve("logs").toFile().list())
        .containsExactlyInAnyOrder("eve.json", "eve.json.1", "eve.json.2");
    assertThat(Files.readAllLines(folder.resolve("logs/eve.json")))
        .containsExactly("8".repeat(400));
    assertThat(Files.readAllLines(folder.resolve("logs/eve.json.2")))
        .containsExactly("4".repeat(400), "5".repeat(400));
  }
}
