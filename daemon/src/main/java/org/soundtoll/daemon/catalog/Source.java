package org.soundtoll.daemon.catalog;

import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.Tags;
import org.soundtoll.licensing.Manifest;
import org.soundtoll.licensing.Money;
import org.soundtoll.licensing.Terms;

/**
 * A file to add.
 *
 * @param item its row of the manifest; for a file without one, a row that is empty
 * @param expected false for a file that merely lies in a folder, and may well be no audio
 */
record Source(Manifest.Item item, boolean expected) {
  static Source of(Path file, boolean expected) {
    return new Source(
        new Manifest.Item(0, file, Manifest.defaultId(file), "", "", "", "", null, ""), expected);
  }

  Path file() {
    return item.file();
  }

  String id() {
    return item.id();
  }

  /** Each field comes from the manifest, or else stays as stored, or else comes from the tags. */
  Terms terms(@Nullable Terms stored, Tags tags, Money defaultPrice) {
    Terms old = stored == null ? new Terms(id(), "", "", "", "", defaultPrice, "") : stored;
    String taggedIsrc = Terms.normalizeIsrc(first(tags.isrc())).orElse("");
    return new Terms(
        id(),
        first(item.title(), old.title(), tags.title()),
        first(item.artist(), old.artist(), tags.artist()),
        first(item.isrc(), old.isrc(), taggedIsrc),
        first(item.rightsHolder(), old.rightsHolder(), tags.rightsHolder()),
        Objects.requireNonNullElse(item.price(), old.price()),
        first(item.licenseUrl(), old.licenseUrl()));
  }

  private static String first(@Nullable String... choices) {
    return Stream.of(choices)
        .filter(text -> text != null && !text.isEmpty())
        .findFirst()
        .orElse("");
  }
}
