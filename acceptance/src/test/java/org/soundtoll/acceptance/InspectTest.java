package org.soundtoll.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** {@code inspect} on the public captures. */
class InspectTest {
  /**
   * The list has multipart bodies whole. By their sizes, these are the starts of the hashes of
   * their parts, as Python's email package reads them from tcpflow's streams.
   */
  private static final Map<String, List<String>> PARTS =
      Map.of(
          "zeek-http-body-match.pcap 144", List.of("e12e115acf45", "3a4db4ee1e59"),
          "zeek-http-body-match.pcap 205", List.of("38164fbd1760", "90ec58127ec4", "3a4db4ee1e59"),
          "zeek-multipart-form-data.pcap 767", List.of("4f61a5b02d09"),
          "zeek-multipart.pcap 350", List.of("9f86d081884c", "60303ae22b99", "fd61a03af4f7"));

  @Test
  void everyListedObjectIsFoundWhole() throws Exception {
    Path captures = Needs.shared("captures");
    Run run = Run.soundtoll("inspect", "--json", captures).exits(0);
    List<String> found =
        run.events("fileinfo").stream()
            .map(event -> event.path("fileinfo"))
            .filter(info -> info.path("state").asText().equals("CLOSED"))
            .map(info -> info.path("sha256").asText() + " " + info.path("size"))
            .toList();

    List<String> rows = Files.readAllLines(captures.resolve("objects.tsv"));
    assertThat(rows).hasSizeGreaterThan(90);
    for (String row : rows.subList(1, rows.size())) {
      String[] fields = row.split("\t");
      for (String start :
          PARTS.getOrDefault(fields[0] + " " + fields[2], List.of(fields[3] + " " + fields[2]))) {
        assertThat(found).as(row).anyMatch(object -> object.startsWith(start));
      }
    }
    assertThat(run.stderr()).doesNotContain("bug");
  }

  @Test
  void aGzippedCaptureOnStandardInputGivesEventsWithTheirFieldsAndNoContent() throws Exception {
    Path capture = Needs.shared("captures/zeek-get.pcap");
    String script = "gzip <$1 | $0 inspect --json -";
    List<JsonNode> events =
        Run.tool("sh", "-c", script, Run.ROOT.resolve("soundtoll"), capture).lines();

    assertThat(events).hasSize(1);
    assertThat(events.getFirst().fieldNames())
        .toIterable()
        .containsExactly(
            ("timestamp event_type flow_id community_id src_ip src_port dest_ip dest_port proto"
                    + " app_proto fileinfo")
                .split(" "));
    assertThat(events.getFirst().path("src_port").asInt()).isEqualTo(80);
  }
}
