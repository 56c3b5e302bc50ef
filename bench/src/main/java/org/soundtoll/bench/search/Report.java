package org.soundtoll.bench.search;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.soundtoll.daemon.cli.Output;

/** One line of a benchmark's results: named figures, as JSON or for a person. */
public final class Report {
  private final Map<String, Object> figures = new LinkedHashMap<>();

  public Report with(String name, Object figure) {
    figures.put(name, figure instanceof Number ? figure : figure.toString());
    return this;
  }

  public void print(Output output) {
    output.result(
        figures.entrySet().stream()
            .map(figure -> figure.getKey() + "=" + rounded(figure.getValue()))
            .collect(Collectors.joining("  ")),
        json -> {
          for (Map.Entry<String, Object> figure : figures.entrySet()) {
            json.writeObjectField(figure.getKey(), figure.getValue());
          }
        });
  }

  private static String rounded(Object figure) {
    return figure instanceof Double value ? String.format(Locale.ROOT, "%.4g", value) : "" + figure;
  }
}
