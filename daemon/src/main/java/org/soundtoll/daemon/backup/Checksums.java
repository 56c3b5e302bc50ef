package org.soundtoll.daemon.backup;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * The file that makes a folder a backup. It is written last, so a backup that was cut short has
 * none. {@code sha256sum --check} reads it, and takes the line with the version for a comment.
 */
final class Checksums {
  private static final String NAME = "SHA256SUMS";
  private static final String VERSION = "# Soundtoll backup, version 1";

  private Checksums() {}

  static void write(Path backup) throws IOException {
    List<String> lines = new ArrayList<>(List.of(VERSION));
    try (Stream<Path> paths = Files.walk(backup)) {
      for (Path file : paths.filter(Files::isRegularFile).sorted().toList()) {
        lines.add(sha256(file) + "  " + backup.relativize(file));
      }
    }
    Files.write(
        backup.resolve(NAME), lines, StandardOpenOption.CREATE_NEW, StandardOpenOption.SYNC);
  }

  static void check(Path backup) throws IOException {
    Path list = backup.resolve(NAME);
    if (!Files.isRegularFile(list)) {
      throw new IOException(backup + ": not a finished backup, for it has no " + NAME);
    }
    List<String> lines = Files.readAllLines(list, StandardCharsets.ISO_8859_1);
    // At the least it lists the catalogue's manifest and the ledger.
    if (lines.size() < 3 || !lines.getFirst().equals(VERSION)) {
      throw new IOException(list + ": damaged, or of a backup that needs a newer Soundtoll");
    }
    for (String line : lines.subList(1, lines.size())) {
      String[] parts = line.split("  ", 2);
      if (!line.matches("\\p{XDigit}{64}  [\\w./-]+")
          || !sha256(backup.resolve(parts[1])).equals(parts[0])) {
        throw new IOException(
            backup + ": " + parts[parts.length - 1] + " is damaged. Nothing was restored.");
      }
    }
  }

  private static String sha256(Path file) throws IOException {
    return new DigestUtils("SHA-256").digestAsHex(file);
  }
}
