package org.soundtoll.licensing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Programs that we did not write. A test skips without its program, except in CI. */
final class Tools {
  private Tools() {}

  static String need(String path) {
    boolean present = Files.exists(Path.of(path));
    assertThat(present || System.getenv("SOUNDTOLL_SKIP_NOTHING") == null)
        .as(path + " is installed")
        .isTrue();
    assumeTrue(present, path + " is not installed");
    return path;
  }

  /** Returns all that it printed. */
  static String run(String input, String... command) throws Exception {
    need(command[0]);
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    try (var in = process.getOutputStream()) {
      in.write(input.getBytes(StandardCharsets.UTF_8));
    }
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    process.waitFor();
    return output;
  }
}
