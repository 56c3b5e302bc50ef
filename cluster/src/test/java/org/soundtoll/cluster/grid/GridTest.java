package org.soundtoll.cluster.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.search.store.TrackRecord;

class GridTest {
  private static TrackRecord track(String id, long bits) {
    return TrackRecord.of(id, "digest", new Fingerprint(new long[] {bits}, new long[1]));
  }

  @Test
  void noPartitionLeavesTwoSidesWithAQuorumThoughOneKnowsOfANodeMore() {
    for (int nodes = 1; nodes <= 8; nodes++) {
      List<String> listed = IntStream.range(0, nodes).mapToObj(String::valueOf).toList();
      List<String> older = nodes > 3 ? listed.subList(0, nodes - 1) : listed;
      for (int split = 0; split < 1 << nodes; split++) {
        boolean one = Quorum.holds(listed, side(listed, split));
        boolean other = Quorum.holds(listed, side(listed, ~split));
        boolean halves = nodes > 2 && 2 * Integer.bitCount(split) == nodes;
        assertThat(one ^ other).isEqualTo(!halves);
        assertThat(one && (other || Quorum.holds(older, side(listed, ~split)))).isFalse();
      }
    }
    assertThat(Quorum.holds(List.of("a", "b", "c"), List.of("a", "x", "y"))).isFalse();
  }

  private static List<String> side(List<String> listed, int members) {
    return listed.stream().filter(node -> (members >> Integer.parseInt(node) & 1) == 1).toList();
  }

  @Test
  void aReplacedTrackKeepsItsMarkARemovedOneLosesItAndASecondTryChangesNothing() {
    String marked = Stamp.of(track("any", 1), true).text();
    Commit commit =
        new Commit(
            List.of(track("replaced", 2), track("back", 2), track("new", 2)),
            Set.of("gone", "back", "never"),
            Map.of("new", true, "unmarked", false, "absent", true));
    Map<String, String> next =
        commit.newStamps(
            Map.of("replaced", marked, "gone", marked, "back", marked, "unmarked", marked));
    assertThat(next)
        .isEqualTo(
            Map.of(
                "replaced", Stamp.of(track("replaced", 2), true).text(),
                "back", Stamp.of(track("back", 2), false).text(),
                "new", Stamp.of(track("new", 2), true).text(),
                "unmarked", Stamp.of(track("any", 1), false).text(),
                "gone", Stamp.REMOVED));
    assertThat(commit.newStamps(next)).isEqualTo(next);
  }

  @Test
  void aFileThatIsNoCertificateIsNamed(@TempDir Path folder) throws Exception {
    Path file = Files.writeString(folder.resolve("host.pem"), "text");
    assertThatThrownBy(() -> Pem.context(file, file, file))
        .hasMessageContaining("host.pem: there is no \"BEGIN CERTIFICATE\"");
    Files.writeString(file, "-----BEGIN CERTIFICATE-----\r\nAAAA\r\n-----END CERTIFICATE-----");
    assertThatThrownBy(() -> Pem.context(file, file, file))
        .hasMessageContaining("host.pem: a certificate in it is damaged");
  }
}
