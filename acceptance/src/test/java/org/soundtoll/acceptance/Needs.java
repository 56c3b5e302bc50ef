package org.soundtoll.acceptance;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** What a test needs of the machine. Without it the test skips, except in CI, where it fails. */
final class Needs {
  private Needs() {}

  static void tools(String... names) {
    String[] folders = (System.getenv("PATH") + ":/usr/sbin").split(":");
    for (String name : names) {
      require(
          Arrays.stream(folders).anyMatch(folder -> Files.isExecutable(Path.of(folder, name))),
          name + " is not installed");
    }
  }

  static void root() {
    require("root".equals(System.getProperty("user.name")), "this test must run as root");
  }

  /** A file or folder of the public test data. */
  static Path shared(String name) {
    Path path = Path.of(System.getProperty("soundtoll.shared"), name);
    require(Files.exists(path), "the public test data is not at " + path);
    return path;
  }

  /** The folder of real music. */
  static Path music() {
    String folder = System.getenv("SOUNDTOLL_MUSIC");
    require(folder != null && Files.isDirectory(Path.of(folder)), "SOUNDTOLL_MUSIC is not set");
    return Path.of(folder);
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  private static void require(boolean present, String otherwise) {
    if (present) {
      return;
    }
    if (System.getenv("SOUNDTOLL_SKIP_NOTHING") != null) {
      throw new AssertionError(otherwise);
    }
    System.err.println("Skipped: " + otherwise);
    abort(otherwise);
  }
}
