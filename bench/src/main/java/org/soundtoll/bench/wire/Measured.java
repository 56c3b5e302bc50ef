package org.soundtoll.bench.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** One run of a whole process, as GNU time saw it. */
record Measured(double seconds, double cpuSeconds, long peakBytes, String stdout, String stderr) {
  /** Writes a process's standard input. */
  interface Input {
    void write(OutputStream stdin) throws IOException;
  }

  static Measured run(Path scratch, List<String> command, String javaOptions, Input input)
      throws IOException {
    Path usage = scratch.resolveSibling("usage");
    Path out = scratch.resolveSibling("stdout");
    Path err = scratch.resolveSibling("stderr");
    List<String> words = new ArrayList<>(List.of("time", "-f", "%U %S %M", "-o", usage.toString()));
    words.addAll(command);
    ProcessBuilder builder = new ProcessBuilder(words);
    builder.environment().merge("SOUNDTOLL_JAVA_OPTS", javaOptions, (a, b) -> a + " " + b);
    long began = System.nanoTime();
    Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    try (OutputStream stdin = process.getOutputStream()) {
      input.write(stdin);
    } finally {
      process.onExit().join();
    }
    double seconds = (System.nanoTime() - began) / 1e9;
    if (process.exitValue() != 0) {
      throw new IOException(command.getFirst() + " failed: " + Files.readString(err).strip());
    }
    String[] figures = Files.readString(usage).strip().split(" ");
    return new Measured(
        seconds,
        Double.parseDouble(figures[0]) + Double.parseDouble(figures[1]),
        Long.parseLong(figures[2]) << 10,
        Files.readString(out),
        Files.readString(err));
  }

  /** Each match that {@code replay} printed, as its receiver, a space and its track. */
  List<String> matches() throws IOException {
    List<String> matches = new ArrayList<>();
    ObjectMapper json = new ObjectMapper();
    for (String line : stdout.lines().toList()) {
      JsonNode event = json.readTree(line);
      if (event.path("event_type").asText().equals("match")) {
        matches.add(event.path("dest_ip").asText() + " " + event.at("/track/id").asText());
      }
    }
    return matches;
  }
}
