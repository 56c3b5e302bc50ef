package org.soundtoll.search.store;

import java.io.IOException;
import java.nio.file.Path;

/** A catalogue file is missing, or is not what was written. */
public final class DamagedFileException extends IOException {
  private static final long serialVersionUID = 1;

  private final String finding;

  DamagedFileException(Path file, String problem) {
    super(file + ": " + problem + ". Run 'soundtoll catalog rebuild' to repair the catalogue.");
    this.finding = file + ": " + problem;
  }

  /** The file and its problem, without the remedy. */
  String finding() {
    return finding;
  }
}
