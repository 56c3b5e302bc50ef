package org.soundtoll.acceptance;

import static org.assertj.core.api.Assertions.as;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Real music goes from nginx to curl and from swaks to a mail server, on loopback. {@code run}
 * listens while tcpdump records, and the recording is then replayed. Everything that a person could
 * have typed holds a marker, which must turn up nowhere.
 */
class MainJobTest {
  private static final String MARKER = "Zq7marker";
  private static final String DOWNLOADED = Songs.NAMES.get(0);
  private static final String MAILED = Songs.NAMES.get(1);
  private static final String ABORTED = Songs.NAMES.get(3);
  private static final String STRANGER = Songs.NAMES.get(4);
  private static final List<String> DUE =
      List.of("127.0.0.1 " + DOWNLOADED, "one@example.net " + MAILED, "two@example.net " + MAILED);

  private static final String NO_LONG_HEADER =
      "soundtoll_limit_hits_total{limit=\"wire.max_header_bytes\"} 0.0";

  @TempDir static Path folder;
  private static int webPort;
  private static int mailPort;
  private static int statusPort;
  private static Run live;
  private static String metrics;
  private static String metricsAfterBadReload;

  @BeforeAll
  static void sendTraffic() throws Exception {
    Needs.root();
    Needs.tools("nginx", "curl", "swaks", "tcpdump", "aiosmtpd");
    for (String data : List.of("live", "replayed")) {
      List<Path> masters =
          List.of(Songs.master(DOWNLOADED), Songs.master(MAILED), Songs.master(ABORTED));
      Run.soundtoll("catalog", "add", "--data", folder.resolve(data), masters).exits(0);
    }
    webPort = Needs.freePort();
    mailPort = Needs.freePort();
    statusPort = Needs.freePort();
    String filter = "tcp port " + webPort + " or tcp port " + mailPort;
    String settings = "capture: {filter: %s}\nevents: {file: live/eve.json}\n".formatted(filter);
    Path config = Files.writeString(folder.resolve("live.yaml"), settings);
    try (Run nginx = nginx();
        Run mail =
            Run.start(
                "aiosmtpd", "-n", "-l", "127.0.0.1:" + mailPort, "-c", "aiosmtpd.handlers.Sink");
        Run tcpdump =
            Run.start(
                "tcpdump", "-Z", "root", "-i", "lo", "-B", 65_536, "-U", "-w", capture(), filter);
        Run sensor =
            Run.soundtoll(
                "run",
                "--json",
                "--data",
                folder.resolve("live"),
                "--config",
                config,
                "--interface",
                "lo",
                "--listen",
                "127.0.0.1:" + statusPort)) {
      live = sensor;
      nginx.await("nginx", () -> listens(webPort));
      mail.await("the mail server", () -> listens(mailPort));
      tcpdump.await("tcpdump", () -> tcpdump.stderr().contains("listening"));
      sensor.await("readiness", () -> status("/readyz").equals("ready\n"));
      transfer();
      sensor.await("the notices", () -> sensor.events("notice").size() >= DUE.size());
      tcpdump.await("the last packets", () -> text(capture()).contains("221 Bye"));
      metrics = status("/metrics");
      reload(config, "recievers: all\n", "Keeping the old");
      metricsAfterBadReload = status("/metrics") + status("/healthz") + status("/readyz");
      reload(
          config, settings + "wire: {max_header_bytes: 10, separate_vlans: false}\n", "Reloaded");
      Run.tool("curl", "-sfI", "--noproxy", "*", "http://127.0.0.1:" + webPort + "/page.mp3");
      sensor.await("the new limit", () -> !status("/metrics").contains(NO_LONG_HEADER));
    }
  }

  private static void reload(Path config, String text, String answer) throws Exception {
    Files.writeString(config, text);
    Run.tool("bash", "-c", "kill -HUP " + live.process().pid());
    live.await("the reload", () -> live.stderr().contains(answer));
  }

  private static Run nginx() throws Exception {
    Path root = Files.createDirectories(folder.resolve("www"));
    Files.copy(Songs.mp3(DOWNLOADED), root.resolve(MARKER + ".jpg"));
    Files.copy(Songs.mp3(ABORTED), root.resolve("aborted.mp3"));
    Files.copy(Songs.mp3(STRANGER), root.resolve("stranger.mp3"));
    Files.writeString(root.resolve("page.mp3"), MARKER.repeat(3000));
    Path config =
        Files.writeString(
            folder.resolve("nginx.conf"),
            """
            daemon off; master_process off; pid nginx.pid; events {}
            http { access_log off; server { listen 127.0.0.1:%d; root %s; } }
            """
                .formatted(webPort, root));
    return Run.start("nginx", "-p", folder, "-e", "stderr", "-c", config);
  }

  private static void transfer() throws Exception {
    String site = "http://127.0.0.1:" + webPort + "/";
    List<String> curl =
        List.of("curl", "-sf", "--noproxy", "*", "-u", MARKER + ":" + MARKER, "-b", "id=" + MARKER);
    Run.tool(curl, "-I", site + "aborted.mp3");
    Run.tool(curl, "-r", "0-300000", site + "aborted.mp3");
    String song = site + MARKER + ".jpg?" + MARKER;
    Run.tool(curl, site + "page.mp3", song, site + "stranger.mp3", song);
    Run.tool(
        "swaks",
        "--server",
        "127.0.0.1:" + mailPort,
        "--silent",
        2,
        "--from",
        MARKER + "@example.com",
        "--to",
        "one@example.net,two@example.net",
        "--header",
        "To: header@example.net",
        "--header",
        "Subject: " + MARKER,
        "--body",
        MARKER,
        "--attach-name",
        MARKER + ".doc",
        "--attach",
        "@" + Songs.mp3(MAILED));
  }

  private static Path capture() {
    return folder.resolve("traffic.pcap");
  }

  private static boolean listens(int port) {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException e) {
      return false;
    }
  }

  private static String status(String path) throws Exception {
    Run curl = Run.start("curl", "-s", "--noproxy", "*", "http://127.0.0.1:" + statusPort + path);
    curl.process().waitFor();
    return curl.stdout();
  }

  private static String text(Path file) throws IOException {
    return Files.readString(file, StandardCharsets.ISO_8859_1);
  }

  private static List<String> notices(Run run) throws IOException {
    return run.events("notice").stream()
        .map(notice -> notice.get("receiver").asText() + " " + notice.at("/track/id").asText())
        .toList();
  }

  private static Run replay(Path capture) throws Exception {
    return Run.soundtoll("replay", "--json", "--data", folder.resolve("replayed"), capture);
  }

  @Test
  void runGivesExactlyTheNoticesDueAndEndsCleanlyOnSigterm() throws Exception {
    live.exits(0);
    assertThat(notices(live)).containsExactlyInAnyOrderElementsOf(DUE);
    assertThat(Files.readString(folder.resolve("live/eve.json"))).isEqualTo(live.stdout());
  }

  @Test
  void replayGivesTheSameNoticesOnceAndSurvivesACutOffCapture() throws Exception {
    Run first = replay(capture()).exits(0);
    assertThat(notices(first)).containsExactlyInAnyOrderElementsOf(DUE);
    assertThat(first.events("match").stream().map(match -> match.at("/track/id").asText()))
        .containsExactlyInAnyOrder(DOWNLOADED, DOWNLOADED, MAILED, ABORTED);
    Run second = replay(capture()).exits(0);
    assertThat(notices(second)).isEmpty();
    assertThat(second.events("match")).isEqualTo(first.events("match"));

    byte[] whole = Files.readAllBytes(capture());
    Run cut =
        replay(
            Files.write(folder.resolve("cut.pcap"), Arrays.copyOf(whole, whole.length - 500_000)));
    assertThat(cut.exits(0).stderr()).contains("cut.pcap");
    assertThat(cut.events("match")).hasSizeGreaterThanOrEqualTo(3);
    assertNoMarker(folder.resolve("replayed"), first.stdout(), first.stderr(), cut.stderr());
  }

  @Test
  void metricsCountEachStage() {
    assertThat(metrics.lines().filter(line -> !line.startsWith("#")))
        .allMatch(line -> line.startsWith("soundtoll_"))
        .contains(
            "soundtoll_notices_total 3.0",
            "soundtoll_results_total{result=\"unknown\"} 1.0",
            "soundtoll_outcomes_total{outcome=\"repeat\"} 1.0",
            "soundtoll_kernel_drops_total 0.0")
        .anyMatch(line -> line.matches("soundtoll_packets_total [1-9].*"))
        .anyMatch(line -> line.matches("soundtoll_stage_duration_seconds_count.*decode.* [1-9].*"));
  }

  @Test
  void aWrongConfigurationIsNotTakenUp() throws Exception {
    assertThat(live.stderr()).contains("unknown key \"recievers\"", "receivers");
    assertThat(metricsAfterBadReload).contains("soundtoll_config_ok 0.0").endsWith("ok\nready\n");
  }

  @Test
  void aReloadTakesUpALimitAndNamesWhatWaitsForTheNextStart() throws Exception {
    assertThat(metricsAfterBadReload).contains(NO_LONG_HEADER);
    assertThat(live.stderr().lines().filter(line -> line.contains("next start")))
        .singleElement(as(STRING))
        .contains("wire.separate_vlans");
  }

  @Test
  void nothingThatPeopleTypedIsKeptOrShown() throws Exception {
    assertThat(text(capture())).contains(MARKER);
    assertNoMarker(folder.resolve("live"), live.stdout(), live.stderr(), metrics);
  }

  private static void assertNoMarker(Path data, String... outputs) throws Exception {
    String audio = text(Songs.mp3(DOWNLOADED)).substring(200_000, 200_032);
    try (Stream<Path> files = Files.walk(data)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        assertThat(text(file).contains(MARKER) || text(file).contains(audio))
            .as("%s", file)
            .isFalse();
      }
    }
    assertThat(String.join("", outputs)).doesNotContain(MARKER, "header@example.net");
  }
}
