package org.soundtoll.acceptance;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.soundtoll.fingerprint.AudioInput;
import org.soundtoll.fingerprint.MemoryBudget;
import org.soundtoll.fingerprint.Recording;

/** Makes audio with FFmpeg, and opens it with the library. */
final class Audio {
  private Audio() {}

  /** The options are words apart by spaces, and stand between the inputs and the output. */
  static Path ffmpeg(Path out, String options, Path... inputs) throws Exception {
    Needs.tools("ffmpeg");
    List<?> ins = List.of(inputs).stream().map(in -> List.of("-i", in)).toList();
    Run.tool("ffmpeg", "-nostdin", "-v", "error", "-y", ins, List.of(options.split(" +")), out);
    return out;
  }

  static Recording open(byte[] file) throws IOException {
    return Recording.open(AudioInput.of(new ByteArrayInputStream(file)), MemoryBudget.unlimited());
  }

  static Recording open(Path file) throws IOException {
    return open(Files.readAllBytes(file));
  }
}
