package org.soundtoll.daemon.catalog;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.licensing.Manifest;

/** Gathers the files to add. One that is named twice counts once, as the manifest has it. */
final class Sources {
  private static final Pattern AUDIO_NAME =
      Pattern.compile(
          "(?is).*\\.(mp[23]|wave?|aif[fc]?|flac|og[ga]|opus|m4[ab]|aac|adts|wma|ape|wv|dsf)");

  private final List<Source> found = new ArrayList<>();
  private final Set<Path> seen = new HashSet<>();
  private final Consumer<String> problems;

  Sources(Consumer<String> problems) {
    this.problems = problems;
  }

  List<Source> all() {
    return found;
  }

  void add(Manifest manifest) {
    for (Manifest.Item item : manifest.items()) {
      seen.add(identity(item.file()));
      found.add(new Source(item, true));
    }
  }

  void add(Path path) {
    add(path, true);
  }

  private void add(Path path, boolean named) {
    if (!Files.isDirectory(path)) {
      boolean expected = named || AUDIO_NAME.matcher(path.toString()).matches();
      if ((expected || Files.isRegularFile(path)) && seen.add(identity(path))) {
        found.add(Source.of(path, expected));
      }
      return;
    }
    try (Stream<Path> entries = Files.list(path)) {
      if (seen.add(path.toRealPath())) {
        // Hidden files are other programs' notes, such as the "._song.mp3" of macOS.
        entries
            .filter(entry -> !String.valueOf(entry.getFileName()).startsWith("."))
            .sorted()
            .forEach(entry -> add(entry, false));
      }
    } catch (IOException e) {
      problems.accept(Failures.describe(e));
    }
  }

  /** Two links to one file are two tracks, since each has its own name. */
  private static Path identity(Path file) {
    Path absolute = file.toAbsolutePath().normalize();
    Path folder = absolute.getParent();
    try {
      return folder == null ? absolute : folder.toRealPath().resolve(absolute.getFileName());
    } catch (IOException reportedWhenRead) {
      return absolute;
    }
  }
}
