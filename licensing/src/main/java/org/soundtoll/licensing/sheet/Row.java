package org.soundtoll.licensing.sheet;

import java.text.Normalizer;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** One row of data. A cell that is missing is empty. */
public final class Row {
  private static final int MAX_TEXT = 2_000;
  private static final Pattern INVISIBLE =
      Pattern.compile(
          "\\e\\[[0-9;]*m|[\\p{Cc}\\ufeff\\u200b\\u00ad\\u202a-\\u202e\\u2066-\\u2069&&[^\\s]]");
  private static final Pattern ODD_SPACE =
      Pattern.compile("[\\r\\n]+|[\\s\\u00a0\\u202f\\u2028\\u2029]");

  private final int line;
  private final Header header;
  private final List<String> cells;
  private final char separator;

  Row(int line, Header header, List<String> cells, char separator) {
    this.line = line;
    this.header = header;
    this.cells = cells;
    this.separator = separator;
  }

  public int line() {
    return line;
  }

  public Header header() {
    return header;
  }

  /** Whether the file comes from a locale that writes decimal commas. */
  public boolean usesSemicolons() {
    return separator == ';';
  }

  /** The cell as it was saved. The cells of a repeated column are joined by line breaks. */
  public String raw(Column column) {
    StringJoiner joined = new StringJoiner("\n");
    for (int position : header.positions(column)) {
      if (position < cells.size()) {
        joined.add(cells.get(position));
      }
    }
    return joined.toString();
  }

  /** The cell on one line, without what cannot be seen, and with its accents composed. */
  public String text(Column column) {
    String text = clean(raw(column));
    if (text.length() > MAX_TEXT) {
      throw new IllegalArgumentException(
          "%s has %d characters, and the limit is %d"
              .formatted(column.name(), text.length(), MAX_TEXT));
    }
    return text;
  }

  /** The same, with full-width letters and digits made plain. */
  public String code(Column column) {
    return Normalizer.normalize(text(column), Normalizer.Form.NFKC);
  }

  public static String clean(String cell) {
    if (isPlainAscii(cell)) {
      return cell.strip();
    }
    String visible = INVISIBLE.matcher(cell).replaceAll("");
    return Normalizer.normalize(
        ODD_SPACE.matcher(visible).replaceAll(" ").strip(), Normalizer.Form.NFC);
  }

  private static boolean isPlainAscii(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (cell.charAt(i) < ' ' || cell.charAt(i) > '~') {
        return false;
      }
    }
    return true;
  }
}
