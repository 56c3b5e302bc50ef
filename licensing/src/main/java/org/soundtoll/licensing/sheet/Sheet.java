package org.soundtoll.licensing.sheet;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Finds the table in a CSV file, whatever its encoding and separator and whatever surrounds it. */
public final class Sheet {
  private static final int MAX_BYTES = 1 << 30;
  private static final int MAX_LINES_ABOVE_HEADER = 50;
  private static final String SEPARATORS = ",;\t|";
  private static final Pattern SEPARATOR_LINE = Pattern.compile("(?i)\"?sep=(.)\"?");
  private static final Pattern NOTE = Pattern.compile("```\\w*|#(\\s.*)?");
  private static final Pattern TOTAL = Pattern.compile("(?i)((grand )?totals?|sum|summe|合計):?");
  private static final Pattern FIGURE = Pattern.compile("[\\d\\s.,\\p{Sc}]*");

  private record Layout(Header header, char separator, int line) {}

  private final List<Column> columns;
  private final Findings findings;

  /** The first column is the one that a table must have. */
  public Sheet(List<Column> columns, Findings findings) {
    this.columns = columns;
    this.findings = findings;
  }

  /**
   * Gives each row of data to the reader, which rejects one by {@link IllegalArgumentException}.
   * Throws every error of the file at the end.
   *
   * @param encoding of a file without a byte-order mark, or null to detect it
   */
  public Header read(Path file, @Nullable Charset encoding, Consumer<Row> reader)
      throws IOException {
    String text = Decoding.decode(bytes(file), encoding, findings);
    findings.check();
    Layout layout = findHeader(text);
    if (layout == null) {
      findings.error(
          text.isBlank() ? 0 : 1,
          text.isBlank()
              ? "the file is empty"
              : "no header with a column \"%s\" is in the first %d lines"
                  .formatted(columns.getFirst().name(), MAX_LINES_ABOVE_HEADER));
      throw findings.failure();
    }
    layout.header().report(layout.line(), columns, findings);
    findings.check();
    readRows(text, layout, reader);
    findings.check();
    return layout.header();
  }

  private static byte[] bytes(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IOException(file + ": a folder, where a CSV file was expected");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES);
      if (in.read() >= 0) {
        throw new IOException(file + ": larger than 1 GiB. Split it.");
      }
      return bytes;
    }
  }

  /** The header is the line, and the separator the one, that yields the most known columns. */
  private @Nullable Layout findHeader(String text) throws IOException {
    List<String> lines = text.lines().limit(MAX_LINES_ABOVE_HEADER).toList();
    Matcher stated = SEPARATOR_LINE.matcher(lines.isEmpty() ? "" : lines.getFirst());
    String separators =
        stated.matches() && SEPARATORS.contains(stated.group(1)) ? stated.group(1) : SEPARATORS;
    Layout best = null;
    for (int i = 0; i < lines.size(); i++) {
      for (char separator : separators.toCharArray()) {
        Header header = new Header(split(lines.get(i), separator), columns);
        if (header.has(columns.getFirst()) && (best == null || beats(header, best, i + 1))) {
          best = new Layout(header, separator, i + 1);
        }
      }
    }
    return best;
  }

  private static boolean beats(Header header, Layout best, int line) {
    int more = header.knownColumns() - best.header().knownColumns();
    return more > 0 || (more == 0 && line == best.line() && header.width() > best.header().width());
  }

  private static List<String> split(String line, char separator) throws IOException {
    try (CSVParser parser = CSVParser.parse(line, format(separator))) {
      Iterator<CSVRecord> records = parser.iterator();
      return records.hasNext() ? records.next().toList() : List.of();
    } catch (UncheckedIOException e) {
      // A title may have any quotation marks it likes.
      return List.of();
    }
  }

  private void readRows(String text, Layout layout, Consumer<Row> reader) throws IOException {
    Matcher lineEnd = Pattern.compile("\\r\\n?|\\n|\\z").matcher(text);
    int start = 0;
    for (int i = 0; i < layout.line() && lineEnd.find(); i++) {
      start = lineEnd.end();
    }
    int line = layout.line() + 1;
    int width = layout.header().width();
    try (CSVParser parser = CSVParser.parse(text.substring(start), format(layout.separator()))) {
      for (CSVRecord record : parser) {
        List<String> cells = record.toList();
        try {
          if (isData(cells, layout.header(), line)) {
            requireWidth(cells, width, layout.separator());
            reader.accept(new Row(line, layout.header(), cells, layout.separator()));
          }
        } catch (IllegalArgumentException e) {
          findings.error(line, String.valueOf(e.getMessage()));
        }
        line = layout.line() + (int) parser.getCurrentLineNumber() + 1;
      }
    } catch (UncheckedIOException e) {
      findings.error(
          line,
          "a quotation mark is not closed, or text follows it. Quote the whole cell, and double"
              + " the marks inside");
    }
  }

  private boolean isData(List<String> cells, Header header, int line) {
    List<String> filled = cells.stream().map(Row::clean).filter(cell -> !cell.isEmpty()).toList();
    if (filled.isEmpty()
        || header.isRepeatedBy(cells)
        || (filled.size() == 1 && NOTE.matcher(filled.getFirst()).matches())) {
      return false;
    }
    if (TOTAL.matcher(filled.getFirst()).matches()
        && filled.stream().skip(1).allMatch(cell -> FIGURE.matcher(cell).matches())) {
      findings.warning(line, "skipped a row of totals");
      return false;
    }
    return true;
  }

  private static void requireWidth(List<String> cells, int width, char separator) {
    for (int i = width; i < cells.size(); i++) {
      if (!Row.clean(cells.get(i)).isEmpty()) {
        throw new IllegalArgumentException(
            "the header has %d columns, but \"%s\" stands in column %d. Put a value that holds %s in quotation marks"
                .formatted(
                    width,
                    Row.clean(cells.get(i)),
                    i + 1,
                    separator == '\t' ? "a tab" : "\"" + separator + "\""));
      }
    }
  }

  private static CSVFormat format(char separator) {
    return CSVFormat.RFC4180
        .builder()
        .setDelimiter(separator)
        .setIgnoreSurroundingSpaces(true)
        .get();
  }
}
