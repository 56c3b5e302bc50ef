package org.soundtoll.licensing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.soundtoll.licensing.sheet.Decoding;

/**
 * Where a secret is kept. The configuration never holds one itself.
 *
 * @param key the setting's name without {@code _file} or {@code _env}
 * @param variable the name of an environment variable
 */
public record Secret(String key, @Nullable Path file, @Nullable String variable) {
  /** Throws {@link IllegalArgumentException} unless just one source is named. */
  public void requireOneSource() {
    Settings.require(
        (file == null) != (variable == null),
        key + "_file or " + key + "_env is needed, but not both");
  }

  /** The secret, without the line end that an editor leaves. */
  public String read() throws IOException {
    if (file != null) {
      String text =
          Decoding.unicode(Files.readAllBytes(file))
              .orElseThrow(() -> new IOException(file + ": this is not UTF-8 text"));
      return nonEmpty(text.replaceFirst("[\\r\\n]+$", ""), file.toString());
    }
    return nonEmpty(
        variable == null ? null : System.getenv(variable), "the environment variable " + variable);
  }

  private String nonEmpty(@Nullable String secret, String source) throws IOException {
    if (secret == null || secret.isEmpty()) {
      throw new IOException(source + " should hold a " + key + ", but is empty");
    }
    return secret;
  }
}
