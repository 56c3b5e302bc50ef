package org.soundtoll.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.soundtoll.acceptance.Fleet.Daemon;

/**
 * One appliance grows into three nodes, two sensors and PostgreSQL, and then things fail. Starting
 * them is dear, so the tests follow each other. {@link ClusterDrill} has the network's faults.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ClusterTest {
  private static final List<String> NODES =
      List.of("127.0.0.1:47500", "127.0.0.1:47502", "127.0.0.1:47504");
  private static final String HOT = "copy-of-copper-wire";
  private static final String COLD = "copy-of-night-packets";
  private static final String PATIENT = "search_timeout: 20s, failure_timeout: 30s";

  @TempDir static Path folder;
  @TempDir static Path databaseFolder;
  private static Namespace host;
  private static Fleet fleet;
  private static Path config;
  private static List<Object> office;
  private static Run database;
  private static final List<Daemon> nodes = new ArrayList<>();
  private static Daemon sensor;

  /** It has room for one waiting transfer only, and no hot tier. */
  private static Daemon cramped;

  @BeforeAll
  static void grow() throws Exception {
    Needs.tools("psql", "nft");
    host = new Namespace();
    fleet = new Fleet(folder);
    String shared =
        """
        capture: {filter: tcp port %d}
        database: {url: "postgresql://soundtoll@127.0.0.1/postgres", password_file: %s}
        """
            .formatted(Fleet.WEB_PORT, databaseFolder.resolve("password"));
    config = fleet.config("fleet", NODES, "member", PATIENT, shared);
    startNodes();
    startDatabase();
    Fleet.serveMusic(host);

    Path data = Demo.data(folder.resolve("office"));
    Run.soundtoll("replay", "--data", data, Demo.downloads(folder.resolve("old.pcap"), 1)).exits(0);
    office = fleet.state("office", config);
    fleet.soundtoll(host, "ledger", "move", office).exits(0);
    sensor = fleet.sensor(host, "sensor", config, 9464);
    String small = PATIENT + ", max_waiting_bytes: 200 KiB";
    Path other = fleet.config("small", NODES, "member", small, shared + "search: {hot_bytes: 0}");
    cramped = fleet.sensor(host, "cramped", other, 9465);
    for (Daemon node : nodes) {
      node.awaitReady();
    }
    fleet.soundtoll(host, "cluster", "load", office).exits(0);
    for (Daemon each : List.of(sensor, cramped)) {
      each.await("catalog_tracks{tier=\"cold\"}", 3);
      each.awaitReady();
    }
  }

  private static void startNodes() throws Exception {
    nodes.clear();
    for (String address : NODES) {
      nodes.add(fleet.node(host, address, config, 9500 + nodes.size()));
    }
  }

  private static void startDatabase() throws Exception {
    database = host.start(Run.ROOT.resolve("scripts/test-postgres"), databaseFolder, 5432);
    database.await("PostgreSQL", () -> database.stderr().contains("ready to accept connections"));
  }

  @AfterAll
  static void end() throws Exception {
    for (Daemon node : nodes) {
      node.kill();
    }
    if (host != null) {
      host.close();
    }
  }

  private static void bothMatch(String file, int receiver) throws Exception {
    Fleet.download(host, file, receiver);
    sensor.awaitMatch(receiver);
    cramped.awaitMatch(receiver);
  }

  private static double searches() throws Exception {
    double searches = 0;
    for (Daemon node : nodes) {
      searches += node.metric("node_searches_total");
    }
    return searches;
  }

  @Test
  @Order(1)
  void twoSensorsThatSeeOneTransferMakeOneNotice() throws Exception {
    bothMatch(HOT, 1);
    assertThat(sensor.awaitMatch(1).get("tier").asText()).isEqualTo("cold");
    String offered = "outcomes_total{outcome=\"offered\"}";
    String repeat = "outcomes_total{outcome=\"repeat\"}";
    assertThat(sensor.metric(offered) + cramped.metric(offered)).isEqualTo(1);
    assertThat(sensor.metric(repeat) + cramped.metric(repeat)).isEqualTo(1);
  }

  @Test
  @Order(2)
  void aNodeListensOnItsTwoPortsAndASensorOnNone() throws Exception {
    assertThat(host.tool("ss", "-Hlntu").stdout().lines().map(line -> line.split(" +")[4]))
        .allMatch(address -> address.contains("127.0.0.1"))
        .map(address -> Integer.parseInt(address.replaceAll(".*:", "")))
        .containsExactlyInAnyOrder(
            47500, 47501, 47502, 47503, 47504, 47505, 9500, 9501, 9502, 9464, 9465, 5432, 8080);
  }

  @Test
  @Order(3)
  void bothPortsOfANodeRefuseWhoeverHasNoCertificateOfTheAuthority() throws Exception {
    fleet.certify("outsider", "other-ca");
    for (int port : new int[] {47500, 47501}) {
      assertThat(handshake(port, "member")).isTrue();
      assertThat(handshake(port, "outsider")).isFalse();
      assertThat(handshake(port, null)).isFalse();
    }
    Path plain = fleet.config("plain", List.of("192.0.2.1"), null, PATIENT, "");
    assertThat(fleet.soundtoll(host, "node", fleet.state("plain", plain)).exits(2).stderr())
        .contains("192.0.2.1:47500 is not on loopback, so it needs certificate_file");
  }

  /** Under TLS 1.2, where a client learns within the handshake that it was refused. */
  private static boolean handshake(int port, String identity) throws Exception {
    Path own = folder.resolve(String.valueOf(identity));
    List<String> shown =
        identity == null ? List.of() : List.of("-cert", own + ".pem", "-key", own + ".key");
    Run client = host.start("openssl", "s_client", "-tls1_2", shown, "127.0.0.1:" + port);
    client.process().getOutputStream().close();
    return client.process().waitFor() == 0;
  }

  @Test
  @Order(4)
  void aHotTrackIsNotChargedOnceATwinIsAddedAndIsAgainWhenTheTwinIsRemoved() throws Exception {
    sensor.awaitHotTracks();
    Path twin = Files.copy(Demo.FILES.resolve("copper-wire.mp3"), folder.resolve("twin.mp3"));
    fleet.soundtoll(host, "catalog", "add", office, twin).exits(0);
    sensor.await("catalog_tracks{tier=\"hot\"}", 0);
    Fleet.download(host, HOT, 2);
    sensor.await("results_total{result=\"ambiguous\"}", 1);
    cramped.await("results_total{result=\"ambiguous\"}", 1);

    fleet.soundtoll(host, "catalog", "remove", office, "twin").exits(0);
    sensor.await("catalog_tracks{tier=\"cold\"}", 3);
    bothMatch(HOT, 3);
    sensor.awaitHotTracks();
  }

  @Test
  @Order(5)
  void aHotTrackCostsTheClusterFewSearches() throws Exception {
    double before = searches();
    bothMatch(HOT, 4);
    assertThat(sensor.awaitMatch(4).get("tier").asText()).isEqualTo("hot");
    // Nearly all of them are those of the sensor without a hot tier, which needs 25 for a match.
    assertThat((searches() - before) / NODES.size()).isBetween(20.0, 45.0);
  }

  @Test
  @Order(6)
  void aNodeThatHangsOrIsKilledChangesNoAnswer() throws Exception {
    nodes.get(2).signal("STOP");
    Fleet.download(host, "stranger", 5);
    sensor.await("results_total{result=\"unknown\"}", 1);
    cramped.await("results_total{result=\"unknown\"}", 1);
    nodes.get(2).kill();
    bothMatch("slow-start", 6);
    sensor.await("cluster_nodes", 2);
    assertThat(sensor.metric("cluster_single_copies")).isGreaterThan(500);
    assertThat(sensor.get("/readyz")).isEqualTo("ready\n");
    assertThat(sensor.results("failed") + cramped.results("failed")).isZero();
  }

  @Test
  @Order(7)
  void withoutTheClusterTheHotTierGoesOnAndTheRestWaitsOrIsCountedAsDropped() throws Exception {
    nodes.get(0).kill();
    nodes.get(1).kill();
    sensor.awaitReadiness("the cluster cannot be searched");
    cramped.await("catalog_up", 0);
    Fleet.download(host, COLD, 7);
    cramped.await("cluster_waiting_transfers", 1);
    Fleet.download(host, "stranger", 8);
    Fleet.download(host, HOT, 9);

    assertThat(sensor.awaitMatch(9).get("tier").asText()).isEqualTo("hot");
    sensor.await("cluster_waiting_transfers", 2);
    cramped.await("cluster_dropped_total{reason=\"queue_full\"}", 2);
    assertThat(cramped.results("failed")).isEqualTo(2);
    assertThat(List.of(sensor.results("unknown"), cramped.results("unknown"))).containsOnly(1.0);
    assertThat(sensor.matchesFor(7)).isEmpty();
  }

  @Test
  @Order(8)
  void afterARestartOfEveryNodeTheCatalogueIsAsItWasAndWhatWaitedIsDecided() throws Exception {
    startNodes();
    sensor.awaitReady();
    assertThat(sensor.awaitMatch(7).at("/track/id").asText()).isEqualTo("night-packets");
    cramped.awaitMatch(7);
    sensor.await("cluster_waiting_transfers", 0);
    assertThat(sensor.results("unknown")).isEqualTo(2);
    assertThat(sensor.results("failed")).isZero();
    assertThat(cramped.metric("catalog_tracks{tier=\"cold\"}")).isEqualTo(3);
  }

  @Test
  @Order(9)
  void whileTheDatabaseIsAwayAMatchWaitsAndNoChargeIsLostOrDoubled() throws Exception {
    database.exits(0);
    sensor.awaitReadiness("the database is out of reach");
    Fleet.download(host, COLD, 10);
    sensor.awaitReadiness("charging has stopped");
    assertThat(sensor.metric("ledger_up")).isZero();
    startDatabase();
    sensor.awaitMatch(10);
    cramped.awaitMatch(10);
    sensor.awaitReady();

    assertThat(fleet.soundtoll(host, "ledger", "list", "--json", office).exits(0).lines())
        .map(charge -> charge.get("receiver").asText() + " " + charge.at("/track/id").asText())
        .containsExactlyInAnyOrder(
            "192.0.2.1 copper-wire",
            "192.0.2.1 night-packets",
            "127.0.1.1 copper-wire",
            "127.0.1.3 copper-wire",
            "127.0.1.4 copper-wire",
            "127.0.1.6 slow-start",
            "127.0.1.7 night-packets",
            "127.0.1.9 copper-wire",
            "127.0.1.10 night-packets");
    assertThat(sensor.run().events("notice").size() + cramped.run().events("notice").size())
        .isEqualTo(7);
  }

  @Test
  @Order(10)
  void aDatabaseThatFallsSilentDoesNotSilenceTheMetrics() throws Exception {
    String rules =
        """
        add table inet cut
        add chain inet cut incoming { type filter hook input priority 0; }
        add rule inet cut incoming tcp dport 5432 drop
        """;
    host.tool("nft", "-f", Files.writeString(folder.resolve("cut.nft"), rules));
    sensor.await("ledger_up", 0);
    assertThat(sensor.get("/metrics")).contains("soundtoll_charges{state=\"offered\"} NaN");
    assertThat(sensor.get("/readyz")).contains("database");
    host.tool("nft", "delete", "table", "inet", "cut");
  }

  @Test
  @Order(11)
  void trustInTheHotTierRunsOutAndAStopSaysWhatStillWaited() throws Exception {
    String rest = "capture: {filter: tcp port " + Fleet.WEB_PORT + "}";
    Path brief = fleet.config("brief", NODES, "member", PATIENT + ", hot_alone_for: 0s", rest);
    Demo.data(folder.resolve("wary"));
    Daemon wary = fleet.sensor(host, "wary", brief, 9466);
    wary.awaitReady();
    Fleet.download(host, HOT, 11);
    wary.awaitHotTracks();
    for (Daemon node : nodes) {
      node.kill();
    }
    wary.await("catalog_up", 0);
    Fleet.download(host, HOT, 12);
    wary.await("cluster_waiting_transfers", 1);
    wary.signal("TERM");
    assertThat(wary.run().exits(0).stderr()).contains("waiting for the cluster are dropped: 1");
    assertThat(wary.matchesFor(12)).isEmpty();
  }

  @Test
  @Order(12)
  void oneMachineLoadsNothingOfIgniteOrPostgresqlAndGetsNoMoreJvmOptions() throws Exception {
    Path log = folder.resolve("classes.log");
    String options = "SOUNDTOLL_JAVA_OPTS=-Xlog:class+load:file=" + log;
    List<Object> state =
        List.of("--data", Demo.data(folder.resolve("alone")), "--config", "deploy/soundtoll.yaml");
    List<Object> replay = List.of("./soundtoll", "replay", state, folder.resolve("old.pcap"));
    Run traced = Run.tool("env", "-C", Run.ROOT, options, "bash", "-x", replay);
    assertThat(traced.stderr()).contains("org.soundtoll.daemon.Main").doesNotContain("--add-opens");
    assertThat(Files.readString(log))
        .contains("org.soundtoll.search.Recognizer")
        .doesNotContain("org.apache.ignite", "org.postgresql");
  }
}
