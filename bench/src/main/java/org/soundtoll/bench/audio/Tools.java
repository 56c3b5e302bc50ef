package org.soundtoll.bench.audio;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;

/** Runs the real encoders. */
public final class Tools {
  private Tools() {}

  /**
   * Makes a file, unless an earlier run left it.
   *
   * @param command words, in which {@code OUT} stands for the file and each {@code IN} for the next
   *     input
   */
  public static Path make(Path file, String command, Path... inputs) {
    if (Files.exists(file)) {
      return file;
    }
    Path partial =
        file.resolveSibling("partial-" + Thread.currentThread().threadId() + file.getFileName());
    List<String> words = new ArrayList<>();
    int used = 0;
    for (String word : command.replace("ffmpeg ", "ffmpeg -nostdin -v error -y ").split(" +")) {
      Path path = word.equals("OUT") ? partial : word.equals("IN") ? inputs[used++] : null;
      words.add(path == null ? word : path.toAbsolutePath().toString());
    }
    try {
      Files.createDirectories(file.toAbsolutePath().resolve("..").normalize());
      run(words);
      return Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static void run(List<String> words) throws IOException {
    Process process;
    try {
      process = new ProcessBuilder(words).redirectErrorStream(true).start();
    } catch (IOException e) {
      throw new IOException(
          "this benchmark needs " + words.getFirst() + ", which is not installed", e);
    }
    String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    try {
      if (process.waitFor() != 0) {
        throw new IOException(String.join(" ", words) + " failed: " + said.strip());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }
}
