package org.soundtoll.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.soundtoll.acceptance.Fleet.Daemon;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.search.Catalog;
import org.soundtoll.search.CatalogWriter;
import org.soundtoll.search.SearchOptions;

/**
 * The faults of a network, between hosts on a bridge. It takes minutes, so it runs only by name:
 * {@code ./build -pl acceptance -am package -Dtest=ClusterDrill}.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ClusterDrill {
  private static final List<String> ADDRESSES =
      List.of("192.0.2.1:47500", "192.0.2.2:47500", "192.0.2.3:47500", "192.0.2.4:47500");
  private static final int OFFICE = 4;
  private static final int BULK_TRACKS = 4000;
  private static final String SETTINGS =
      "search_timeout: 10s, failure_timeout: 15s, rebalance_after: ";
  private static final String CAPTURE =
      "capture: {filter: tcp port " + Fleet.WEB_PORT + "}\nsearch: {hot_bytes: 0}";

  @TempDir static Path folder;
  private static Namespace bridge;
  private static final List<Namespace> hosts = new ArrayList<>();
  private static final List<Daemon> nodes = new ArrayList<>();
  private static Fleet fleet;
  private static Path config;
  private static Namespace office;
  private static Daemon sensor;
  private static int receivers;

  @BeforeAll
  static void start() throws Exception {
    Needs.tools("nft", "vde_switch", "wirefilter");
    bridge = new Namespace();
    bridge.ip("link add br0 up type bridge");
    for (int i = 0; i <= OFFICE; i++) {
      Namespace host = new Namespace();
      hosts.add(host);
      bridge.ip(
          "link add port%d up master br0 type veth peer eth0 netns %s".formatted(i, host.name()));
      host.ip("address add 192.0.2.%d/24 dev eth0".formatted(i + 1));
      host.ip("link set eth0 up");
    }
    office = hosts.get(OFFICE);
    fleet = new Fleet(folder);
    config = fleet.config("fleet", ADDRESSES.subList(0, 3), "member", SETTINGS + "1h", CAPTURE);
    for (int i = 0; i < 3; i++) {
      nodes.add(node(i, config));
    }
    Fleet.serveMusic(office);
    sensor = fleet.sensor(office, "office", config, 9464);
    sensor.awaitReady();
    command(office, "catalog", "add", "--manifest", Demo.MANIFEST).exits(0);
  }

  private static Daemon node(int number, Path settings) throws Exception {
    return fleet.node(hosts.get(number), ADDRESSES.get(number), settings, 9465);
  }

  private static Run command(Namespace host, Object... words) throws Exception {
    return fleet.soundtoll(host, List.of(words), fleet.state("office", config));
  }

  @AfterAll
  static void end() throws Exception {
    for (Daemon node : nodes) {
      node.kill();
    }
    for (Namespace host : hosts.reversed()) {
      host.close();
    }
    bridge.close();
  }

  private static void aDownloadMatches() throws Exception {
    Fleet.download(office, "copy-of-night-packets", ++receivers);
    sensor.awaitMatch(receivers);
  }

  private static void awaitWhole(int nodes, int tracks) throws Exception {
    sensor.await("cluster_nodes", nodes);
    sensor.await("cluster_single_copies", 0);
    sensor.await("catalog_tracks{tier=\"cold\"}", tracks);
  }

  private static void cutOff(int host) throws Exception {
    String rules =
        """
        add table inet cut
        add chain inet cut incoming { type filter hook input priority 0; }
        add chain inet cut outgoing { type filter hook output priority 0; }
        add rule inet cut incoming iifname eth0 drop
        add rule inet cut outgoing oifname eth0 drop
        """;
    hosts.get(host).tool("nft", "-f", Files.writeString(folder.resolve("cut.nft"), rules));
  }

  private static void heal(int host) throws Exception {
    hosts.get(host).tool("nft", "delete", "table", "inet", "cut");
  }

  @Test
  @Order(1)
  void aNodeKilledDuringALoadLosesAndDoublesNoTrack() throws Exception {
    try (Catalog bulk = Catalog.open(folder.resolve("bulk/catalog"), SearchOptions.defaults())) {
      CatalogWriter writer = bulk.writer();
      for (int i = 0; i < BULK_TRACKS; i++) {
        long[] words = new Random(i).longs(64).toArray();
        writer.put("bulk-" + i, "", new Fingerprint(words, new long[] {-1}));
      }
      writer.commit();
    }
    Run load = fleet.soundtoll(office, "cluster", "load", "--json", fleet.state("bulk", config));
    load.await("the first commit", () -> nodes.get(1).metric("node_tracks") > 3);
    nodes.get(0).kill();
    assertThat(load.process().isAlive()).as("the kill met the load").isTrue();
    assertThat(load.exits(0).lines().getFirst().get("cluster_tracks").asInt())
        .isEqualTo(BULK_TRACKS + 3);
    aDownloadMatches();
    nodes.set(0, node(0, config));
    awaitWhole(3, BULK_TRACKS + 3);
  }

  @Test
  @Order(2)
  void aNodeThatIsCutOffStopsServingAndLaterCatchesUp() throws Exception {
    cutOff(2);
    aDownloadMatches();
    nodes.get(2).awaitReadiness("waiting for");
    sensor.awaitReady();
    command(office, "catalog", "remove", "bulk-1").exits(0);
    Path hasty =
        fleet.config("hasty", ADDRESSES.subList(0, 3), "member", "command_timeout: 25s", "");
    Run refused =
        fleet.soundtoll(hosts.get(2), "catalog", "remove", "bulk-2", fleet.state("far", hasty));
    assertThat(refused.exits(1).stderr()).contains("gave up on the cluster");

    heal(2);
    awaitWhole(3, BULK_TRACKS + 2);
    assertThat(copies()).isEqualTo(2 * (BULK_TRACKS + 2));
  }

  @Test
  @Order(3)
  void aSensorThatIsCutOffKeepsWhatItHearsUntilTheNetworkIsBack() throws Exception {
    cutOff(OFFICE);
    Fleet.download(office, "copy-of-copper-wire", ++receivers);
    sensor.await("cluster_waiting_transfers", 1);
    sensor.awaitReadiness("the cluster cannot be searched");
    // Long enough for the nodes to give up on it, and for it to give up on its Ignite client.
    Thread.sleep(100_000);
    heal(OFFICE);
    sensor.awaitMatch(receivers);
    assertThat(sensor.results("unknown") + sensor.results("failed")).isZero();
  }

  @Test
  @Order(4)
  void aNodeWithoutACertificateOfTheAuthorityIsNotLetIn() throws Exception {
    fleet.certify("outsider", "other-ca");
    Path foreign = fleet.config("foreign", ADDRESSES, "outsider", SETTINGS + "1h", "");
    try (Run outsider = fleet.soundtoll(hosts.get(3), "node", fleet.state("outsider", foreign))) {
      // It sees either the TLS alert, and ends, or only a closed connection, and stays alone.
      outsider.await(
          "the refusal", () -> outsider.stderr().matches("(?s).*(certificate|cut off).*"));
      assertThat(outsider.stderr()).doesNotContain("is serving");
      assertThat(sensor.metric("cluster_nodes")).isEqualTo(3);
    }
  }

  @Test
  @Order(5)
  void aNodeThatIsAddedTakesItsShare() throws Exception {
    nodes.add(node(3, fleet.config("four", ADDRESSES, "member", SETTINGS + "1h", "")));
    sensor.await("cluster_nodes", 4);
    aDownloadMatches();
    sensor
        .run()
        .await(
            "two copies of each track",
            () ->
                nodes.get(3).metric("node_tracks") > 0.4 * BULK_TRACKS
                    && copies() == 2 * (BULK_TRACKS + 2));
    assertThat(nodes.get(3).metric("node_tracks")).isLessThan(0.6 * BULK_TRACKS);
    awaitWhole(4, BULK_TRACKS + 2);
  }

  private static double copies() throws Exception {
    double copies = 0;
    for (Daemon node : nodes) {
      copies += node.metric("node_tracks");
    }
    return copies;
  }

  @Test
  @Order(6)
  void noSearchWaitsForASlowNode() throws Exception {
    for (String words :
        List.of(
            "link add slow up type bridge",
            "tuntap add near mode tap",
            "tuntap add far mode tap",
            "link set near up master slow",
            "link set far up master br0")) {
      bridge.ip(words);
    }
    Path hub = folder.resolve("hub");
    bridge
        .start("vde_switch", "--hub", "--tap", "near", "--sock", hub)
        .await("the hub", () -> Files.exists(hub.resolve("ctl")));
    bridge.start("wirefilter", "-v", hub + ":tap://far", "-d", 750);
    bridge.ip("link set port1 master slow");
    Run knock = office.start("bash", "-c", "TIMEFORMAT=%R; time : </dev/tcp/192.0.2.2/47500");
    assertThat(Double.parseDouble(knock.exits(0).stderr())).as("round trip").isGreaterThan(1.4);

    String all = "stage_duration_seconds_count{stage=\"search\"}";
    String quick = "stage_duration_seconds_bucket{stage=\"search\",le=\"1.0\"}";
    double allBefore = sensor.metric(all);
    double quickBefore = sensor.metric(quick);
    aDownloadMatches();
    assertThat(sensor.metric(quick) - quickBefore)
        .isGreaterThan(20)
        .isGreaterThan(0.9 * (sensor.metric(all) - allBefore));
    bridge.ip("link set port1 master br0");
  }

  @Test
  @Order(7)
  void aNodeThatStaysAwayIsReplacedAndASavedCatalogueHoldsEveryTrack() throws Exception {
    for (Daemon node : nodes) {
      node.signal("TERM");
    }
    for (Daemon node : nodes) {
      node.run().exits(0);
    }
    sensor.await("catalog_up", 0);
    Path brief = fleet.config("brief", ADDRESSES, "member", SETTINGS + "2s", "");
    for (int i = 0; i < nodes.size(); i++) {
      nodes.set(i, node(i, brief));
    }
    awaitWhole(4, BULK_TRACKS + 2);
    nodes.get(1).kill();
    sensor.await("cluster_nodes", 3);
    awaitWhole(3, BULK_TRACKS + 2);
    aDownloadMatches();

    List<JsonNode> status =
        fleet.soundtoll(office, "cluster", "status", "--json", "--config", brief).exits(0).lines();
    assertThat(status)
        .map(node -> node.get("state").asText())
        .containsExactly("serving", "away", "serving", "serving");
    fleet.soundtoll(office, "cluster", "save", fleet.state("saved", brief)).exits(0);
    try (Catalog saved = Catalog.open(folder.resolve("saved/catalog"), SearchOptions.defaults())) {
      assertThat(saved.size()).isEqualTo(BULK_TRACKS + 2);
      assertThat(saved.contains("bulk-1")).isFalse();
      assertThat(saved.fingerprint("bulk-2").words()).isEqualTo(new Random(2).longs(64).toArray());
    }
    assertThat(sensor.run().events("notice")).hasSize(receivers);
  }

  @Test
  @Order(8)
  void aWholeRestartCompletesThoughANodeWithOldDataStartsFirst() throws Exception {
    command(office, "catalog", "remove", "bulk-2").exits(0);
    for (Daemon node : nodes) {
      node.kill();
    }
    sensor.await("catalog_up", 0);
    Path four = folder.resolve("four.yaml");
    nodes.set(1, node(1, four));
    nodes.get(1).awaitReadiness("waiting for");
    for (int i : List.of(0, 2, 3)) {
      nodes.set(i, node(i, four));
    }
    nodes.get(0).awaitReadiness("older data");
    awaitWhole(4, BULK_TRACKS + 1);
    sensor.run().await("two copies of each track", () -> copies() == 2 * (BULK_TRACKS + 1));
    aDownloadMatches();
  }
}
