package org.soundtoll.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.net.httpserver.HttpServer;
import java.net.InetSocketAddress;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The last commit is cloned from a git URL, packaged, and installed by dpkg under a root of its
 * own. Changes that are not committed are not in it.
 */
class InstallTest {
  @TempDir static Path folder;
  private static Path root;
  private static Path capture;
  private static List<String> packages;

  @BeforeAll
  static void cloneBuildAndInstall() throws Exception {
    assumeTrue(Files.exists(Run.ROOT.resolve(".git")), "this is no git checkout");
    Needs.root();
    Needs.tools("git", "dpkg");
    Run.tool("chmod", "755", folder);
    capture = Demo.downloads(folder.resolve("capture.pcap"), 1);
    Path clone = folder.resolve("a clone");
    Run.tool("git", "clone", "--quiet", "--depth=1", "file://" + Run.ROOT, clone);
    assertDoesTheMainJob(
        List.of("env", "-C", "/", "-u", "SOUNDTOLL_NO_BUILD", clone.resolve("soundtoll")),
        "cloned");
    packages =
        Run.tool(clone.resolve("deploy/package"), folder.resolve("dist")).stdout().lines().toList();
    Run.tool("rm", "-r", clone);

    root = folder.resolve("root");
    Files.createFile(Files.createDirectories(root.resolve("var/lib/dpkg")).resolve("status"));
    Files.createDirectory(root.resolve("etc"));
    for (String file : List.of("passwd", "group")) {
      Files.createFile(root.resolve("etc/" + file));
    }
    Run.tool(
        "dpkg",
        "--root=" + root,
        "--log=/dev/null",
        "--force-depends",
        "--force-script-chrootless",
        "--force-unsafe-io",
        "-i",
        packages.getFirst());
  }

  /** With no Java on the path, no home and no locale. */
  private static List<Object> bare(Path launcher) {
    return List.of("env", "-i", "-C", "/", "PATH=/usr/bin", "JAVA_HOME=/nowhere", launcher);
  }

  private static void assertDoesTheMainJob(List<Object> soundtoll, String name) throws Exception {
    Path data = folder.resolve(name);
    Run.tool(soundtoll, "catalog", "add", "--data", data, "--manifest", Demo.MANIFEST);
    assertThat(Run.tool(soundtoll, "replay", "--json", "--data", data, capture).events("notice"))
        .extracting(notice -> notice.at("/track/id").asText())
        .isEqualTo(Demo.TRACKS);
  }

  @Test
  void theTarballRunsWhereverItIsUnpackedAndItsRuntimeHasTheCodePages() throws Exception {
    Path unpacked = Files.createDirectory(folder.resolve("some where"));
    Run.tool("tar", "-xf", packages.getLast(), "-C", unpacked, "--strip-components=1");
    List<Object> soundtoll = bare(unpacked.resolve("bin/soundtoll"));

    assertDoesTheMainJob(soundtoll, "unpacked");
    Path people =
        Files.writeString(
            folder.resolve("people.csv"), "id,name\n1,가입자\n", Charset.forName("x-windows-949"));
    Run.tool(
        soundtoll,
        "subscribers",
        "import",
        "--data",
        folder.resolve("unpacked"),
        "--encoding",
        "x-windows-949",
        people);
  }

  @Test
  void theUnitPassesVerification() throws Exception {
    Needs.tools("systemd-analyze");
    String unit = Files.readString(root.resolve("usr/lib/systemd/system/soundtoll.service"));
    Path moved =
        Files.writeString(
            folder.resolve("soundtoll.service"),
            unit.replace("=/usr/bin/", "=" + root + "/usr/bin/"));

    assertThat(unit).contains("\nUser=soundtoll\n", "\nCapabilityBoundingSet=CAP_NET_RAW\n");
    Run verify =
        Run.tool("env", "MANPATH=" + root + "/usr/share/man", "systemd-analyze", "verify", moved);
    assertThat(verify.stdout() + verify.stderr()).doesNotContain("soundtoll");
  }

  @Test
  void theManPageAndCompletionKnowTheCommands() throws Exception {
    Needs.tools("man");
    Run man =
        Run.tool(
            "env",
            "MANWIDTH=200",
            "man",
            "--warnings",
            "-l",
            root.resolve("usr/share/man/man1/soundtoll.1.gz"));
    assertThat(man.stdout())
        .contains("soundtoll catalog add", "--deliver", "EXIT STATUS")
        .doesNotContain("bench", "${");
    assertThat(man.stderr()).isEmpty();

    String complete =
        ". \"$0\"; COMP_WORDS=(soundtoll ledger ex); COMP_CWORD=2; COMP_LINE='soundtoll ledger ex'; _complete_soundtoll; echo $COMPREPLY";
    assertThat(
            Run.tool(
                    "bash",
                    "-c",
                    complete,
                    root.resolve("usr/share/bash-completion/completions/soundtoll"))
                .stdout())
        .isEqualTo("export\n");
  }

  /**
   * As the unit starts it: its own user, one capability, and the configuration as it is shipped.
   */
  @Test
  void theInstalledServiceChargesALiveDownloadAndHasEveryMetricThatIsWatched() throws Exception {
    Needs.tools("setpriv", "ffmpeg", "radclient");
    Path data = root.resolve("var/lib/soundtoll");
    List<Object> soundtoll = asTheService(data);
    Path master =
        Files.copy(Demo.FILES.resolve("copper-wire.mp3"), folder.resolve("copper-wire.mp3"));
    Run.tool(soundtoll, "catalog", "add", "--data", data, master);
    Run.tool(
        soundtoll,
        "subscribers",
        "import",
        "--data",
        data,
        Files.writeString(folder.resolve("s.csv"), "id,enrolled\nC1,yes\n"));
    // AAC is decoded by a second process, which must start on the package's runtime.
    Run.tool(
        "ffmpeg", "-v", "error", "-i", master, "-aac_coder", "fast", folder.resolve("song.aac"));
    HttpServer web = serve(Files.readAllBytes(folder.resolve("song.aac")));
    int radius = Needs.freePort();
    String listen = "127.0.0.1:" + Needs.freePort();
    Path config = root.resolve("etc/soundtoll/soundtoll.yaml");
    Files.writeString(
        config,
        Files.readString(config)
            .replace("\ncapture:", "\ncapture:\n  filter: tcp port " + web.getAddress().getPort())
            .replace(
                "\nradius:", "\nradius:\n  secret_env: RADIUS\n  listen: 127.0.0.1:" + radius));

    try (Run service =
        Run.start(
            soundtoll,
            "run",
            "--json",
            "--data",
            data,
            "--config",
            config,
            "--interface",
            "lo",
            "--listen",
            listen)) {
      service.await("readiness", () -> service.stderr().contains("Ready"));
      String start =
          "Acct-Status-Type=Start,Acct-Session-Id=1,User-Name=C1,Framed-IP-Address=127.0.0.1";
      Run.tool(
          "radclient",
          "-f",
          Files.writeString(folder.resolve("start"), start),
          "127.0.0.1:" + radius,
          "acct",
          "shared");
      Web.send("GET", "http://127.0.0.1:" + web.getAddress().getPort(), "");
      service.await("the notice", () -> !service.events("notice").isEmpty());

      assertThat(service.events("notice").getFirst().get("receiver").asText()).isEqualTo("C1");
      String metrics = Web.send("GET", "http://" + listen + "/metrics", "").body();
      assertThat(metrics).contains("soundtoll_charges{state=\"offered\"} 1.0");
      assertHasAllThatIsWatched(metrics);
      service.process().destroy();
      service.exits(0);
    } finally {
      web.stop(0);
    }
  }

  private static List<Object> asTheService(Path data) throws Exception {
    String[] user = Files.readString(root.resolve("etc/passwd")).split(":");
    return List.of(
        List.of(
            "setpriv", "--reuid", user[2], "--regid", user[3], "--clear-groups", "--no-new-privs"),
        List.of("--bounding-set=-all,+net_raw", "--inh-caps=+net_raw", "--ambient-caps=+net_raw"),
        List.of(
            "env", "-i", "-C", "/", "PATH=/usr/bin", "RADIUS=shared", "CACHE_DIRECTORY=" + data),
        root.resolve("usr/bin/soundtoll"));
  }

  private static HttpServer serve(byte[] song) throws Exception {
    HttpServer web = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    web.createContext(
        "/",
        exchange -> {
          try (exchange) {
            exchange.sendResponseHeaders(200, song.length);
            exchange.getResponseBody().write(song);
          }
        });
    web.start();
    return web;
  }

  private static void assertHasAllThatIsWatched(String metrics) throws Exception {
    for (String file : List.of("alerts.yaml", "dashboard.json")) {
      String text =
          Files.readString(root.resolve("usr/share/soundtoll/" + file)).replace("\\\"", "\"");
      List<MatchResult> uses =
          Pattern.compile("(soundtoll_\\w+)(?:\\{[^}]*?(\\w+=\"\\w+\"))?")
              .matcher(text)
              .results()
              .toList();
      assertThat(uses).hasSizeGreaterThan(10);
      for (MatchResult use : uses) {
        String label = use.group(2) == null ? "" : ".*" + use.group(2);
        assertThat(metrics.lines())
            .as("%s in %s", use.group(), file)
            .anyMatch(line -> line.matches(use.group(1) + "[ {]" + label + ".*"));
      }
    }
  }
}
