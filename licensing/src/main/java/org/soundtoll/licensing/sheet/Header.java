package org.soundtoll.licensing.sheet;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A row read as headings: which cell holds which column. */
public final class Header {
  /** "Price (EUR)", "Price in EUR" and "price_eur". */
  private static final Pattern WITH_UNIT =
      Pattern.compile(
          "(?i)(.+?)(?:\\s*[(\\[]([^()\\[\\]]*)[)\\]]|(?<=price|cap)[ _](?:in )?([a-z]{3}|\\p{Sc}))\\W*");

  private static final int MAX_HEADING = 100;

  private final List<String> cells;
  private final Map<Column, List<Integer>> positions = new IdentityHashMap<>();
  private final Map<Column, String> units = new IdentityHashMap<>();
  private final List<String> ignored = new ArrayList<>();

  Header(List<String> cells, List<Column> columns) {
    this.cells = cells;
    for (int i = 0; i < cells.size(); i++) {
      String heading = Normalizer.normalize(Row.clean(cells.get(i)), Normalizer.Form.NFKC);
      if (!heading.isEmpty() && (heading.length() > MAX_HEADING || !place(heading, i, columns))) {
        ignored.add(heading);
      }
    }
  }

  public boolean has(Column column) {
    return positions.containsKey(column);
  }

  /** What the heading says beside the column's name, as in "Price (EUR)", or nothing. */
  public String unit(Column column) {
    return units.getOrDefault(column, "");
  }

  List<Integer> positions(Column column) {
    return positions.getOrDefault(column, List.of());
  }

  int knownColumns() {
    return positions.size();
  }

  /** The number of cells up to the last that has a heading. */
  int width() {
    int width = cells.size();
    while (width > 0 && Row.clean(cells.get(width - 1)).isEmpty()) {
      width--;
    }
    return width;
  }

  boolean isRepeatedBy(List<String> row) {
    return row.equals(cells);
  }

  void report(int line, List<Column> columns, Findings findings) {
    for (Column column : columns) {
      List<Integer> places = positions(column);
      if (places.size() > 1 && !column.repeats()) {
        findings.error(
            line,
            "columns \"%s\" and \"%s\" both give the %s. Remove or rename one"
                .formatted(cells.get(places.get(0)), cells.get(places.get(1)), column.name()));
      }
    }
    if (!ignored.isEmpty()) {
      findings.warning(
          line,
          "ignored the column%s \"%s\". Known columns are %s"
              .formatted(
                  ignored.size() == 1 ? "" : "s",
                  String.join("\", \"", ignored),
                  String.join(", ", columns.stream().map(Column::name).toList())));
    }
  }

  private boolean place(String heading, int position, List<Column> columns) {
    Matcher withUnit = WITH_UNIT.matcher(heading);
    boolean hasUnit = withUnit.matches();
    String key = key(heading);
    for (Column column : columns) {
      boolean named =
          column.spellings().contains(key)
              || (column.repeats() && column.spellings().contains(key.replaceFirst("\\d$", "")));
      if (!named && hasUnit && column.spellings().contains(key(withUnit.group(1)))) {
        units.put(
            column, (withUnit.group(2) != null ? withUnit.group(2) : withUnit.group(3)).strip());
        named = true;
      }
      if (named) {
        positions.computeIfAbsent(column, _ -> new ArrayList<>()).add(position);
        return true;
      }
    }
    return false;
  }

  /** Currency signs stay, so that "Price ($)" is read as a name and a unit. */
  private static String key(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}\\p{Sc}]", "");
  }
}
