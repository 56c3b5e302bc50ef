package org.soundtoll.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** A process that a test started, with its output in files. Closing it ends it. */
final class Run implements AutoCloseable {
  static final Path ROOT = Path.of(System.getProperty("soundtoll.root"));
  private static final ObjectMapper JSON = new ObjectMapper();

  private final List<String> command = new ArrayList<>();
  private final Path out;
  private final Path err;
  private final Process process;

  // Maven has just built the jars. Told so, the launcher trains the start-up cache that users get.
  static {
    try {
      Files.writeString(ROOT.resolve("bench/target/built"), "");
      new ProcessBuilder(ROOT.resolve("soundtoll").toString(), "--version")
          .redirectErrorStream(true)
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .start()
          .onExit()
          .join();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Run(Object... words) throws IOException {
    flatten(List.of(words));
    out = Files.createTempFile("soundtoll", ".out");
    err = Files.createTempFile("soundtoll", ".err");
    out.toFile().deleteOnExit();
    err.toFile().deleteOnExit();
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().put("SOUNDTOLL_NO_BUILD", "1");
    // These runs are too short to earn back what the optimising compiler costs.
    builder.environment().putIfAbsent("SOUNDTOLL_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
    process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
  }

  private void flatten(Iterable<?> words) {
    for (Object word : words) {
      if (word instanceof List<?> inner) {
        flatten(inner);
      } else {
        command.add(word.toString());
      }
    }
  }

  /** Starts any program. A word may be a list of words. */
  static Run start(Object... words) throws IOException {
    return new Run(words);
  }

  /** Runs a program to its end, and insists that it succeeds. */
  static Run tool(Object... words) throws Exception {
    return start(words).exits(0);
  }

  /** Starts {@code ./soundtoll}. */
  static Run soundtoll(Object... arguments) throws IOException {
    return start(ROOT.resolve("soundtoll"), List.of(arguments));
  }

  /** Waits for the end and checks the exit code. */
  Run exits(int code) throws Exception {
    process.getOutputStream().close();
    if (!process.waitFor(5, TimeUnit.MINUTES)) {
      process.destroyForcibly();
      throw new AssertionError("no end to " + command + "\n" + stderr());
    }
    assertThat(process.exitValue()).as("exit code of %s%n%s", command, stderr()).isEqualTo(code);
    return this;
  }

  Process process() {
    return process;
  }

  String stdout() throws IOException {
    return new String(Files.readAllBytes(out), StandardCharsets.UTF_8);
  }

  String stderr() throws IOException {
    return new String(Files.readAllBytes(err), StandardCharsets.UTF_8);
  }

  /** The whole JSON lines printed so far. */
  List<JsonNode> lines() throws IOException {
    String text = stdout();
    return text.substring(0, text.lastIndexOf('\n') + 1).lines().map(Run::parse).toList();
  }

  List<JsonNode> events(String type) throws IOException {
    return lines().stream().filter(e -> e.path("event_type").asText().equals(type)).toList();
  }

  static JsonNode parse(String json) {
    try {
      return JSON.readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Polls until the condition holds, while this process lives. */
  void await(String what, Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
    while (!condition.call()) {
      if (!process.isAlive() || System.nanoTime() > deadline) {
        throw new AssertionError("waited in vain for " + what + " of " + command + "\n" + stderr());
      }
      Thread.sleep(50);
    }
  }

  /** Sends SIGTERM, and SIGKILL if that is not enough. */
  @Override
  public void close() throws InterruptedException {
    process.destroy();
    if (!process.waitFor(30, TimeUnit.SECONDS)) {
      process.destroyForcibly().waitFor();
    }
  }
}
