package org.soundtoll.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.soundtoll.protocol.synthetic.PcapWriter;
import org.soundtoll.protocol.synthetic.TcpConversation;

/** {@code run} on one end of a veth pair, with generated traffic sent into the other. */
class InterfaceTest {
  private static final String TRACK = Songs.NAMES.getFirst();
  private static final Path SOUNDTOLL = Run.ROOT.resolve("soundtoll");

  /** What follows the MAC addresses, before an IPv4 packet: VLANs 5 and 6, QinQ, PPPoE, MPLS. */
  private static final List<String> LINKS =
      List.of(
          "0800",
          "810000050800",
          "810000060800",
          "88a80007810000080800",
          "8100000988641100000105780021",
          "8847000090400000a140");

  @TempDir static Path home;

  @BeforeAll
  static void makeTheCatalogueAndTheTraffic() throws Exception {
    Needs.root();
    Needs.tools("tcpreplay", "curl");
    Run.soundtoll("catalog", "add", "--data", home.resolve("data"), Songs.master(TRACK)).exits(0);
    byte[] song = Files.readAllBytes(Songs.mp3(TRACK));
    try (PcapWriter pcap =
        new PcapWriter(
            Files.newOutputStream(home.resolve("ftp.pcap")),
            Instant.EPOCH,
            Duration.ofNanos(9000))) {
      // FTP, since its data is missed if fanout lets it overtake its control connection. All have
      // the same addresses and ports, and take turns, so they mix if a tag is lost.
      List<TcpConversation> files =
          LINKS.stream().map(link -> retrieve(frame -> pcap.accept(over(link, frame)))).toList();
      for (int at = 0; at < song.length; at += 14_000) {
        for (TcpConversation file : files) {
          file.server().send(song, at, Math.min(14_000, song.length - at));
        }
      }
      files.forEach(TcpConversation::close);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"{method: ring, threads: 3}", "{method: pcap}"})
  void taggedTrafficIsHeardAlsoAfterTheInterfaceWasDownOrGone(String capture) throws Exception {
    Path config = Files.writeString(home.resolve("config.yaml"), "capture: " + capture);
    try (Namespace network = new Namespace()) {
      cable(network);
      Run run = network.start(SOUNDTOLL, sensing(), "--config", config, "--json");
      sendAndHear(network, run, 1);

      network.ip("link set sensor down");
      run.await("the loss of the link", () -> readiness(network).contains("sensor is down"));
      network.ip("link set sensor up");
      sendAndHear(network, run, 2);

      network.ip("link delete sensor");
      run.await("the loss of the link", () -> readiness(network).contains("sensor is down"));
      cable(network);
      sendAndHear(network, run, 3);

      assertThat(network.tool("curl", "-s", "127.0.0.1:9464/metrics").stdout())
          .containsPattern("soundtoll_kernel_drops_total 0")
          .containsPattern("soundtoll_flows_total " + (1 + 3) * LINKS.size() + "\\b");
    }
  }

  @Test
  void anInterfaceThatIsDownOrForbiddenIsNamedWithTheRemedy() throws Exception {
    Needs.tools("setpriv");
    try (Namespace network = new Namespace()) {
      cable(network);
      Run forbidden = network.start("setpriv", "--bounding-set=-net_raw", SOUNDTOLL, sensing());
      assertThat(forbidden.exits(1).stderr())
          .contains("cannot capture on sensor: permission denied. Grant CAP_NET_RAW")
          .doesNotContain("Exception");

      network.ip("link set sensor down");
      assertThat(network.start(SOUNDTOLL, sensing()).exits(1).stderr())
          .contains("the interface is down. Bring it up with 'ip link set sensor up'.");
    }
  }

  private static List<Object> sensing() {
    return List.of("run", "--interface", "sensor", "--data", home.resolve("data"));
  }

  private static void cable(Namespace network) throws Exception {
    network.ip("link add mirror mtu 1600 type veth peer name sensor mtu 1600");
    network.ip("link set mirror up");
    network.ip("link set sensor up");
  }

  private static String readiness(Namespace network) throws Exception {
    Run curl = network.start("curl", "-s", "-w", " %{http_code}", "127.0.0.1:9464/readyz");
    curl.process().waitFor();
    return curl.stdout();
  }

  private static void sendAndHear(Namespace network, Run run, int round) throws Exception {
    run.await("readiness", () -> readiness(network).endsWith(" 200"));
    network.tool("tcpreplay", "-i", "mirror", home.resolve("ftp.pcap"));
    run.await("round " + round, () -> run.events("match").size() == round * LINKS.size());
  }

  private static TcpConversation retrieve(Consumer<byte[]> frames) {
    TcpConversation control = new TcpConversation("10.0.0.2", 40_000, "192.0.2.1", 21, frames);
    control.open().client().send("USER anonymous\r\nEPSV\r\nRETR song\r\n");
    control.server().send("230 in\r\n229 (|||50000|)\r\n150 go on\r\n");
    return new TcpConversation("10.0.0.2", 40_001, "192.0.2.1", 50_000, frames).open();
  }

  private static byte[] over(String link, byte[] frame) {
    byte[] headers = HexFormat.of().parseHex(link);
    ByteBuffer tagged = ByteBuffer.allocate(frame.length - 2 + headers.length);
    return tagged.put(frame, 0, 12).put(headers).put(frame, 14, frame.length - 14).array();
  }
}
