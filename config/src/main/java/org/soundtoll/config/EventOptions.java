package org.soundtoll.config;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The EVE JSON file.
 *
 * @param file where events are appended, or null for standard output only
 * @param rotateBytes the size at which the file is renamed and a new one begun
 * @param keepFiles how many renamed files are kept
 */
public record EventOptions(@Nullable Path file, long rotateBytes, int keepFiles) {
  public EventOptions {
    if (rotateBytes < 1024) {
      throw new IllegalArgumentException("rotate_bytes must be at least 1 KiB");
    }
    if (keepFiles < 1 || keepFiles > 1000) {
      throw new IllegalArgumentException("keep_files must be from 1 to 1000");
    }
  }

  public static EventOptions defaults() {
    return new EventOptions(null, 100L << 20, 10);
  }
}
