package org.soundtoll.licensing;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.soundtoll.licensing.sheet.Column;
import org.soundtoll.licensing.sheet.Findings;
import org.soundtoll.licensing.sheet.Row;
import org.soundtoll.licensing.sheet.Sheet;

/** Gives a manifest's cells their meaning. */
final class ManifestReader {
  private static final int MAX_ID_LENGTH = 255;
  private static final Column FILE = Column.single("file", "file filename filepath path audiofile");
  private static final Column ID = Column.single("id", "id trackid");
  private static final Column TITLE = Column.single("title", "title tracktitle");
  private static final Column ARTIST = Column.single("artist", "artist artists artistname");
  private static final Column ISRC = Column.single("isrc", "isrc isrccode");
  private static final Column RIGHTS_HOLDER =
      Column.single("rights_holder", "rightsholder rightholder rightsowner");
  private static final Column PRICE = Column.single("price", "price unitprice");
  private static final Column CURRENCY = Column.single("currency", "currency currencycode");
  private static final Column LICENSE_URL =
      Column.single("license_url", "licenseurl licenceurl licenselink licencelink");
  private static final List<Column> COLUMNS =
      List.of(FILE, ID, TITLE, ARTIST, ISRC, RIGHTS_HOLDER, PRICE, CURRENCY, LICENSE_URL);

  private final Path manifest;
  private final String defaultCurrency;
  private final Findings findings;
  private final Map<String, Manifest.Item> items = new LinkedHashMap<>();

  ManifestReader(Path manifest, String defaultCurrency) {
    this.manifest = manifest;
    this.defaultCurrency = defaultCurrency;
    this.findings = new Findings(manifest);
  }

  Manifest read(@Nullable Charset encoding) throws IOException {
    new Sheet(COLUMNS, findings).read(manifest, encoding, this::add);
    if (items.isEmpty()) {
      findings.warning(0, "there are no tracks below the header");
    }
    return new Manifest(List.copyOf(items.values()), findings.warnings());
  }

  private void add(Row row) {
    Path file = file(row);
    String id = row.text(ID).isEmpty() ? Manifest.defaultId(file) : row.text(ID);
    if (id.length() > MAX_ID_LENGTH) {
      throw new IllegalArgumentException("the id is longer than " + MAX_ID_LENGTH + " characters");
    }
    Manifest.Item earlier = items.get(id);
    Manifest.Item item =
        new Manifest.Item(
            earlier == null ? row.line() : earlier.line(),
            file,
            id,
            row.text(TITLE),
            row.text(ARTIST),
            isrc(row),
            row.text(RIGHTS_HOLDER),
            price(row),
            row.text(LICENSE_URL));
    if (earlier != null && !earlier.equals(item)) {
      throw new IllegalArgumentException(
          "line %d already has the id \"%s\". Give each track an id of its own"
              .formatted(earlier.line(), id));
    }
    items.put(id, item);
  }

  /** Windows writes backslashes and macOS splits accents, so each spelling is tried on the disk. */
  private Path file(Row row) {
    String name = row.text(FILE);
    if (name.isEmpty()) {
      throw new IllegalArgumentException("the row names no file");
    }
    String slashed = name.replace('\\', '/');
    List<String> spellings =
        List.of(
            name,
            row.raw(FILE).replace("\0", ""),
            slashed,
            Normalizer.normalize(slashed, Normalizer.Form.NFD));
    try {
      return spellings.stream()
          .map(manifest::resolveSibling)
          .filter(Files::exists)
          .findFirst()
          .orElse(manifest.resolveSibling(slashed));
    } catch (InvalidPathException e) {
      throw new IllegalArgumentException("\"" + name + "\" cannot be a file's name here", e);
    }
  }

  private static String isrc(Row row) {
    String text = row.text(ISRC);
    if (text.isEmpty() || text.matches("(?i)[-–—]|n/?a|none|null")) {
      return "";
    }
    return Terms.normalizeIsrc(text)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "\"" + text + "\" is not an ISRC such as GB-ABC-24-00001"));
  }

  private @Nullable Money price(Row row) {
    if (!row.text(PRICE).isEmpty()) {
      return Prices.read(row, PRICE, CURRENCY, defaultCurrency);
    }
    String currency = row.code(CURRENCY);
    if (!currency.isEmpty() && !Prices.currencies(currency).contains(defaultCurrency)) {
      findings.warning(
          row.line(),
          "there is no price, so the default applies, in "
              + defaultCurrency
              + " and not "
              + currency);
    }
    return null;
  }
}
