package org.soundtoll.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchClusterTest {
  @Test
  void thePlacementSavesCallsAndChangesNoAnswerThoughANodeIsKilled(@TempDir Path folder)
      throws Exception {
    try (Namespace host = new Namespace()) {
      JsonNode result =
          new Fleet(folder)
              .soundtoll(host, "bench", "cluster", "--json", "--nodes", 2, "--tracks", 1000)
              .exits(0)
              .lines()
              .getLast();

      assertThat(result.get("answers_differing").asInt()).isZero();
      assertThat(result.get("answers_differing_after_kill").asInt()).isZero();
      assertThat(result.get("naive_remote_calls").asInt()).isEqualTo(1200);
      assertThat(result.get("remote_calls").asInt()).isBetween(600, 900);
    }
  }
}
