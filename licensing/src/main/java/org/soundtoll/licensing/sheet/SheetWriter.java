package org.soundtoll.licensing.sheet;

import java.io.IOException;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;

/** Writes CSV in which no text becomes a formula when a spreadsheet opens it. */
public final class SheetWriter {
  private static final CSVFormat FORMAT =
      CSVFormat.RFC4180.builder().setQuoteMode(QuoteMode.NON_NUMERIC).get();

  /**
   * Where a formula could start. A spreadsheet that expects semicolons or tabs starts a new cell
   * after one, since for it the quotation mark did not open a cell.
   */
  private static final Pattern FORMULA = Pattern.compile("(^|[;\\t\\r\\n])(?=[\\h\"]*[-=+@－＝＋＠])");

  private final CSVPrinter printer;

  /** Writes the header. The columns' names are separated by spaces. */
  public SheetWriter(Appendable out, String columns) throws IOException {
    out.append(columns.replace(' ', ',')).append("\r\n");
    printer = new CSVPrinter(out, FORMAT);
  }

  /** A number stays one, null is an empty cell, and anything else is text. */
  public void row(@Nullable Object... cells) throws IOException {
    for (Object cell : cells) {
      printer.print(cell == null || cell instanceof Number ? cell : text(cell.toString()));
    }
    printer.println();
  }

  private static String text(String cell) {
    return FORMULA.matcher(cell).replaceAll("$1'");
  }
}
