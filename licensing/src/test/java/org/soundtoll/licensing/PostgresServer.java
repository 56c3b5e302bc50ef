package org.soundtoll.licensing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.TimeUnit;

/** A private PostgreSQL. Most tests of a run share one. */
final class PostgresServer {
  private static PostgresServer shared;

  private final Path folder = Files.createTempDirectory("soundtoll-postgres");
  private final int port;
  private final boolean tls;
  private Process process;

  PostgresServer(boolean tls) throws Exception {
    Tools.need("/usr/lib/postgresql");
    this.tls = tls;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Runtime.getRuntime().addShutdownHook(new Thread(this::discard));
    start();
  }

  static synchronized PostgresServer shared() throws Exception {
    if (shared == null) {
      shared = new PostgresServer(false);
    }
    return shared;
  }

  void start() throws Exception {
    Path script = Path.of(System.getProperty("soundtoll.root"), "scripts", "test-postgres");
    Path log = folder.resolve("log");
    process =
        new ProcessBuilder(
                script.toString(), folder.toString(), String.valueOf(port), tls ? "on" : "off")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
    while (!Files.readString(log).contains("ready to accept connections")) {
      if (!process.isAlive() || System.nanoTime() > deadline) {
        throw new AssertionError("PostgreSQL did not start:\n" + Files.readString(log));
      }
      Thread.sleep(50);
    }
  }

  /** As in a crash. */
  void stop() throws IOException, InterruptedException {
    process.getOutputStream().close();
    process.waitFor();
  }

  private void discard() {
    try {
      stop();
      new ProcessBuilder("rm", "-rf", folder.toString()).start().waitFor();
    } catch (IOException | InterruptedException e) {
      System.err.println("cannot remove " + folder);
    }
  }

  DatabaseOptions emptyDatabase() throws SQLException {
    try (Connection connection = connect(options());
        Statement statement = connection.createStatement()) {
      statement.execute("DROP SCHEMA public CASCADE; CREATE SCHEMA public");
    }
    return options();
  }

  Path certificate() {
    return folder.resolve("data/server.crt");
  }

  private DatabaseOptions options() {
    String url = "postgresql://soundtoll@127.0.0.1:" + port + "/postgres";
    return new DatabaseOptions(url, folder.resolve("password"), null, null);
  }

  static Connection connect(DatabaseOptions options) throws SQLException {
    String url = "jdbc:" + options.url().replace("soundtoll@", "");
    return DriverManager.getConnection(url, "soundtoll", "soundtoll");
  }
}
