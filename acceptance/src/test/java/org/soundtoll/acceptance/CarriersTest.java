package org.soundtoll.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Real music goes over each carrier, between Debian's servers and clients, into one capture. Each
 * way has a server address and a receiver of its own.
 */
class CarriersTest {
  private static final String TRACK = Songs.NAMES.getFirst();

  /** What is sent to or from here is not captured: a proxy's origin, and a radio's source. */
  private static final String BACKSTAGE = "127.0.9.1";

  /** In the clients' commands, {@code $H} is the server. */
  enum Way {
    PLAIN("http", "curl -sf $H/song.mp3"),
    RANGES(
        "http",
        "curl -sf -r 0-1 $H/song.mp3; curl -sf -r 500000- $H/song.mp3;"
            + " curl -sf -r 200000-520000 $H/song.mp3 & curl -sf -r 0-249999 $H/song.mp3; wait"),
    BYTERANGES("http", "curl -sf -r 300000-,0-299999 $H/song.mp3"),
    GZIP("http", "curl -sf --compressed $H/gzip/song.mp3"),
    BROTLI("http", "curl -sf --compressed $H/brotli/song.mp3"),
    ZSTD("http", "curl -sf --compressed $H/song.mp3.zst"),
    PROXY("http", "curl -sf -x $H:8888 " + BACKSTAGE + "/song.mp3"),
    CONNECT("http", "curl -sf -p -x $H:8888 " + BACKSTAGE + "/song.mp3"),
    HTTP2("http2", "curl -sf --http2-prior-knowledge $H:81/song.mp3"),
    RADIO(
        "http",
        "ffmpeg -v error -readrate 25 -i www/song.mp3 -c copy -f mp3 -content_type audio/mpeg"
            + (" icecast://source:secret@" + BACKSTAGE + ":8000/radio &")
            + " until curl -sf -H 'Icy-MetaData: 1' $H:8000/radio; do sleep 0.1; done; wait"),
    HLS_TRANSPORT_STREAM("http", "ffmpeg -v error -i http://$H/ts.m3u8 -c copy -f null -"),
    HLS_FRAGMENTED_AAC("http", "ffmpeg -v error -i http://$H/mp4.m3u8 -c copy -f null -"),
    ZIP_STORED("http", "curl -sf $H/stored.zip"),
    ZIP_DEFLATED_OVER_FTP("ftp-data", "curl -sf ftp://$H/streamed.zip"),
    POP3("pop3", "curl -sf -u user:secret pop3://$H/1"),
    IMAP("imap", "curl -sf -u user:secret imap://$H/'INBOX;UID=1'"),
    IMAP_PART("imap", "curl -sf -u user:secret imap://$H/'INBOX;UID=1;SECTION=2'"),
    FTP_PASSIVE("ftp-data", "curl -sf ftp://$H/song.mp3"),
    FTP_ACTIVE("ftp-data", "curl -sf -P - ftp://$H/song.mp3"),
    BITTORRENT("bittorrent", "/usr/bin/python3 swarm.py $PWD/album $H $R $PWD/fetched");

    final String appProto;
    final String client;

    Way(String appProto, String client) {
      this.appProto = appProto;
      this.client = client;
    }

    String server() {
      return "127.0.1." + (ordinal() + 1);
    }

    String receiver() {
      return "127.0.2." + (ordinal() + 1);
    }
  }

  @TempDir static Path home;
  private static Run clean;
  private static Run lossy;

  @BeforeAll
  static void sendTheTrackEveryWay() throws Exception {
    Needs.tools("nginx", "tinyproxy", "icecast2", "dovecot", "vsftpd", "curl", "tcpdump");
    Needs.tools("brotli", "zstd", "zip");
    layOut();
    try (Namespace network = new Namespace()) {
      record(network);
    }
    Run.soundtoll("catalog", "add", "--data", home.resolve("data"), Songs.master(TRACK)).exits(0);
    Run.tool("cp", "-r", home.resolve("data"), home.resolve("data2"));
    Files.write(home.resolve("lossy.pcap"), withLoss(Files.readAllBytes(home.resolve("all.pcap"))));
    clean = replay("data", "all.pcap");
    lossy = replay("data2", "lossy.pcap");
  }

  @ParameterizedTest
  @EnumSource
  void theTrackIsNamedOnceAndItsReceiverGetsANotice(Way way) throws Exception {
    assertThat(to(way, clean.events("match")))
        .singleElement()
        .satisfies(
            match -> {
              assertThat(match.at("/track/id").asText()).isEqualTo(TRACK);
              assertThat(match.path("app_proto").asText()).isEqualTo(way.appProto);
              assertThat(match.path("src_ip").asText()).isEqualTo(way.server());
            });
    assertThat(to(way, clean.events("notice"))).hasSize(1);
  }

  /** Compressed bytes cannot be read past a gap. */
  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"GZIP", "BROTLI", "ZSTD", "ZIP_DEFLATED_OVER_FTP"})
  void lossInTheFirstSecondAndAfterCostsNeitherTheNameNorTheNotice(Way way) throws Exception {
    assertThat(to(way, lossy.events("notice")))
        .map(notice -> notice.at("/track/id").asText())
        .containsExactly(TRACK);
  }

  private static List<JsonNode> to(Way way, List<JsonNode> events) {
    return events.stream().filter(e -> e.path("dest_ip").asText().equals(way.receiver())).toList();
  }

  private static Run replay(String data, String capture) throws Exception {
    return Run.soundtoll("replay", "--json", "--data", home.resolve(data), home.resolve(capture))
        .exits(0);
  }

  private static void layOut() throws Exception {
    for (String name :
        List.of(
            "nginx.conf",
            "tinyproxy.conf",
            "icecast.xml",
            "dovecot.conf",
            "vsftpd.conf",
            "swarm.py")) {
      Path template = Path.of(CarriersTest.class.getResource("/carriers/" + name).toURI());
      Files.writeString(
          home.resolve(name), Files.readString(template).replace("@", home.toString()));
    }
    byte[] song = Files.readAllBytes(Songs.mp3(TRACK));
    Files.write(Files.createDirectories(home.resolve("www")).resolve("song.mp3"), song);
    byte[] cover = new byte[40_000];
    new Random(1).nextBytes(cover);
    Files.write(Files.createDirectories(home.resolve("album")).resolve("0-cover.jpg"), cover);
    Files.writeString(
        Files.createDirectories(home.resolve("mail/new")).resolve("1"),
        "Subject: a song\nMIME-Version: 1.0\nContent-Type: multipart/mixed; boundary=b\n\n"
            + "--b\n\nListen.\n--b\nContent-Type: audio/mpeg\nContent-Transfer-Encoding: base64\n\n"
            + (Base64.getMimeEncoder(76, new byte[] {'\n'}).encodeToString(song) + "\n--b--\n"));
    Run.tool(
        "sh",
        "-ec",
        """
        cd $0; chmod 755 .; mkdir empty mail/cur mail/tmp; chown -R nobody:nogroup mail; cd www
        brotli -q 2 song.mp3; zstd -q song.mp3
        ffmpeg -v error -i song.mp3 -c copy ../album/1-song.mp3
        zip -q0 stored.zip ../album/*; zip -q - ../album/* | cat >streamed.zip
        hls='-f hls -hls_time 6 -hls_playlist_type vod'
        ffmpeg -v error -i song.mp3 -c copy $hls ts.m3u8
        ffmpeg -v error -i song.mp3 -c:a aac -aac_coder fast $hls -hls_segment_type fmp4 mp4.m3u8
        """,
        home);
  }

  private static void record(Namespace network) throws Exception {
    network.ip("link set lo mtu 1500 gso_max_segs 1");
    network.serve(81, "nginx", "-c", home.resolve("nginx.conf"));
    network.serve(8888, "tinyproxy", "-d", "-c", home.resolve("tinyproxy.conf"));
    network.serve(8000, "icecast2", "-c", home.resolve("icecast.xml"));
    network.serve(143, "dovecot", "-F", "-c", home.resolve("dovecot.conf"));
    network.serve(21, "vsftpd", home.resolve("vsftpd.conf"));
    Path capture = home.resolve("all.pcap");
    Run tcpdump =
        network.start(
            List.of("tcpdump -n -i lo -U -B 131072 -Z root -w".split(" ")),
            capture,
            "not host " + BACKSTAGE);
    tcpdump.await("the capture", () -> tcpdump.stderr().contains("listening on"));
    List<Run> clients = new ArrayList<>();
    for (Way way : Way.values()) {
      network.ip("route add local " + way.server() + " dev lo src " + way.receiver());
      String script = "cd $0; H=$1; R=$2; exec >/dev/null; " + way.client;
      clients.add(network.start("sh", "-ec", script, home, way.server(), way.receiver()));
    }
    for (Run client : clients) {
      client.exits(0);
    }
    network.tool("curl", "-s", "127.0.0.1/the-end");
    tcpdump.await(
        "the last packet",
        () -> new String(Files.readAllBytes(capture), "ISO-8859-1").contains("/the-end"));
    tcpdump.close();
    assertThat(tcpdump.stderr()).contains("\n0 packets dropped by kernel");
  }

  /** Leaves out each receiver's third large packet, then one in 150, and one range's header. */
  private static byte[] withLoss(byte[] pcap) {
    ByteBuffer in = ByteBuffer.wrap(pcap).order(ByteOrder.nativeOrder());
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Map<Integer, Integer> large = new HashMap<>();
    out.write(pcap, 0, 24);
    for (int at = 24; at < pcap.length; at += 16 + in.getInt(at + 8)) {
      int length = in.getInt(at + 8);
      String packet = new String(pcap, at + 16, length, StandardCharsets.ISO_8859_1);
      boolean lost =
          length >= 1400 && large.merge(in.getInt(at + 16 + 30), 1, Integer::sum) % 150 == 3;
      if (!lost && !packet.contains("Content-Range: bytes 200000-")) {
        out.write(pcap, at, 16 + length);
      }
    }
    return out.toByteArray();
  }
}
