package org.soundtoll.licensing;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A CSV file that lists tracks and their terms.
 *
 * @param warnings what was guessed or ignored, each with its line, to be shown to the operator
 */
public record Manifest(List<Item> items, List<String> warnings) {
  /**
   * One track. Text that the manifest leaves out is empty, for the file's tags to fill.
   *
   * @param file resolved against the manifest's folder; it may not exist
   * @param id as given, or else the file's name without the extension
   * @param price null if the manifest gives none
   */
  public record Item(
      int line,
      Path file,
      String id,
      String title,
      String artist,
      String isrc,
      String rightsHolder,
      @Nullable Money price,
      String licenseUrl) {}

  /**
   * Reads a manifest whole.
   *
   * @param encoding of a file without a byte-order mark, or null to detect it
   * @throws IOException with a line for every error, if there is any
   */
  public static Manifest read(Path file, @Nullable Charset encoding, ChargingOptions options)
      throws IOException {
    return new ManifestReader(file, options.currency()).read(encoding);
  }

  /** The id of a track that was given none: its file's name without the extension. */
  public static String defaultId(Path file) {
    String name = String.valueOf(file.getFileName());
    int dot = name.lastIndexOf('.');
    return Normalizer.normalize(dot > 0 ? name.substring(0, dot) : name, Normalizer.Form.NFC);
  }
}
