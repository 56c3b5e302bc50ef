package org.soundtoll.licensing.sheet;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What is wrong or doubtful in one file, each with its line. */
public final class Findings {
  private static final int MAX_SHOWN = 100;
  private static final int MAX_LENGTH = 400;

  private final Path file;
  private final List<String> errors = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private long errorCount;

  public Findings(Path file) {
    this.file = file;
  }

  /** Line 0 stands for the whole file. */
  public void error(int line, String cause) {
    if (errorCount++ < MAX_SHOWN) {
      errors.add(locate(line, cause));
    }
  }

  public void warning(int line, String cause) {
    if (warnings.size() < MAX_SHOWN) {
      warnings.add(locate(line, cause));
    }
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** All of the errors at once, a line each. */
  public IOException failure() {
    String more =
        errorCount > MAX_SHOWN ? "\nThere are " + (errorCount - MAX_SHOWN) + " more." : "";
    return new IOException(
        String.join("\n", errors)
            + more
            + (errorCount == 1 ? " " : "\n")
            + "Nothing was imported.");
  }

  void check() throws IOException {
    if (errorCount > 0) {
      throw failure();
    }
  }

  private String locate(int line, String cause) {
    String shown =
        cause.length() <= MAX_LENGTH
            ? cause
            : cause.substring(0, MAX_LENGTH / 2)
                + "..."
                + cause.substring(cause.length() - MAX_LENGTH / 2);
    return file + (line > 0 ? ":" + line : "") + ": " + shown + ".";
  }
}
