package org.soundtoll.licensing;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Optional;

/** A track and what its licence costs. Text that is not known is empty. */
public record Terms(
    String trackId,
    String title,
    String artist,
    String isrc,
    String rightsHolder,
    Money price,
    String licenseUrl) {

  public Terms {
    if (trackId.isEmpty()) {
      throw new IllegalArgumentException("a track's id cannot be empty");
    }
    if (price.minor() < 0) {
      throw new IllegalArgumentException("the price of " + trackId + " is negative");
    }
  }

  /** The twelve characters of an ISRC, however it was typed, or nothing if the text is not one. */
  public static Optional<String> normalizeIsrc(String text) {
    String code =
        Normalizer.normalize(text, Normalizer.Form.NFKC)
            .toUpperCase(Locale.ROOT)
            .replaceAll("[\\p{Pd}\\u2212\\s.:_]", "")
            .replaceFirst("^ISRC(?=.{12}$)", "");
    return code.matches("[A-Z]{2}[A-Z0-9]{3}[0-9]{7}") ? Optional.of(code) : Optional.empty();
  }

  /** The title, or the id of a track that has none. */
  public String displayTitle() {
    return title.isEmpty() ? trackId : title;
  }

  /** Whether the licence's address is safe to make a link of. */
  public boolean hasWebLicense() {
    return licenseUrl.matches("(?i)https?://\\S+");
  }
}
