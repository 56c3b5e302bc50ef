package org.soundtoll.acceptance;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Nodes, sensors and commands that share one authority, each a process in some namespace. */
final class Fleet {
  static final int WEB_PORT = 8080;

  /** Many short-lived JVMs share two cores. */
  private static final String FRUGAL = "SOUNDTOLL_JAVA_OPTS=-Xmx512m -XX:TieredStopAtLevel=1";

  private final Path folder;

  Fleet(Path folder) throws Exception {
    Needs.tools("openssl", "curl", "python3");
    this.folder = folder;
    certify("member", "ca");
  }

  /** Makes NAME.pem and NAME.key under a new authority, by the commands of docs/cluster.md. */
  void certify(String name, String authority) throws Exception {
    String request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc -days 2";
    String commands =
        """
        cd "$0"
        %1$s -subj /CN=%3$s -keyout %3$s.key -out %3$s.pem
        %1$s -subj /CN=%2$s -keyout %2$s.key -out %2$s.pem -CA %3$s.pem -CAkey %3$s.key \
          -addext basicConstraints=CA:FALSE
        """;
    Run.tool("bash", "-ec", commands.formatted(request, name, authority), folder);
  }

  /**
   * @param identity whose certificate to show, or null for no TLS
   * @param settings more keys under {@code cluster}, apart by commas
   */
  Path config(String name, List<String> nodes, String identity, String settings, String sections)
      throws IOException {
    String tls =
        identity == null
            ? ""
            : "certificate_file: %1$s.pem, key_file: %1$s.key, ca_file: ca.pem, "
                .formatted(identity);
    return Files.writeString(
        folder.resolve(name + ".yaml"),
        "cluster: {nodes: %s, %s%s}\n%s\n".formatted(nodes, tls, settings, sections));
  }

  Run soundtoll(Namespace host, Object... words) throws IOException {
    return host.start("env", FRUGAL, Run.ROOT.resolve("soundtoll"), List.of(words));
  }

  List<Object> state(String name, Path config) {
    return List.of("--data", folder.resolve(name), "--config", config);
  }

  Daemon node(Namespace host, String address, Path config, int statusPort) throws IOException {
    List<Object> state = state("node-" + address.replace(':', '-'), config);
    Run run = soundtoll(host, "node", state, "--address", address, "--listen", statusPort);
    return new Daemon(host, run, statusPort);
  }

  Daemon sensor(Namespace host, String name, Path config, int statusPort) throws IOException {
    List<Object> words = List.of("run", "--json", "--interface", "lo", "--listen", statusPort);
    return new Daemon(host, soundtoll(host, words, state(name, config)), statusPort);
  }

  static void serveMusic(Namespace host) throws Exception {
    List<String> where = List.of("-b", "127.0.0.1", "-d", Demo.FILES.toString());
    host.serve(WEB_PORT, "python3", "-m", "http.server", WEB_PORT, where);
  }

  /** 127.0.1.N downloads one of the demo's files. */
  static void download(Namespace host, String file, int receiver) throws Exception {
    String url = "http://127.0.0.1:" + WEB_PORT + "/" + file + ".mp3";
    List<String> from = List.of("--interface", "127.0.1." + receiver);
    host.tool("curl", "-sf", "--noproxy", "*", from, "-o", "/dev/null", url);
  }

  /** A node or a sensor. */
  record Daemon(Namespace host, Run run, int statusPort) {
    /** Empty while it does not listen. */
    String get(String path) throws Exception {
      Run curl = host.start("curl", "-sm9", "--noproxy", "*", "127.0.0.1:" + statusPort + path);
      curl.process().waitFor();
      return curl.stdout();
    }

    /** The name goes without {@code soundtoll_}, and with its labels. -1 when it is not there. */
    double metric(String name) throws Exception {
      return get("/metrics")
          .lines()
          .filter(line -> line.startsWith("soundtoll_" + name + " "))
          .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
          .findFirst()
          .orElse(-1);
    }

    double results(String result) throws Exception {
      return metric("results_total{result=\"" + result + "\"}");
    }

    void await(String metric, double value) throws Exception {
      run.await(metric + " = " + value, () -> metric(metric) == value || pause());
    }

    /** Rivals come into the tier with a track, so its size is not known. */
    void awaitHotTracks() throws Exception {
      run.await("a hot track", () -> metric("catalog_tracks{tier=\"hot\"}") > 0 || pause());
    }

    void awaitReadiness(String text) throws Exception {
      run.await("\"" + text + "\" at /readyz", () -> get("/readyz").contains(text) || pause());
    }

    void awaitReady() throws Exception {
      awaitReadiness("ready\n");
    }

    private static boolean pause() throws InterruptedException {
      Thread.sleep(300);
      return false;
    }

    List<JsonNode> matchesFor(int receiver) throws IOException {
      return run.events("match").stream()
          .filter(event -> event.get("dest_ip").asText().equals("127.0.1." + receiver))
          .toList();
    }

    JsonNode awaitMatch(int receiver) throws Exception {
      run.await("a match for receiver " + receiver, () -> !matchesFor(receiver).isEmpty());
      return matchesFor(receiver).getFirst();
    }

    void signal(String name) throws Exception {
      Run.tool("bash", "-c", "kill -" + name + " " + run.process().pid());
    }

    void kill() throws InterruptedException {
      run.process().destroyForcibly().waitFor();
    }
  }
}
