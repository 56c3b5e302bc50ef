package org.soundtoll.bench.audio;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.search.Evidence;
import org.soundtoll.search.Recognition;
import org.soundtoll.search.Recognizer;

/** Sums up trials, by row. */
final class Scoreboard {
  /** What became of one trial. */
  record Outcome(Trial trial, List<Recognition> results, List<String> byPaper) {}

  private static final class Row {
    int files;
    int due;
    int named;
    int wrong;
    int paperNamed;
    int paperWrong;
    double errorRates;
    double closestShare;
  }

  private final Map<String, Row> rows = new LinkedHashMap<>();
  private final List<String> faults = new ArrayList<>();

  void add(Outcome outcome) {
    Trial trial = outcome.trial();
    Row row = rows.computeIfAbsent(trial.row(), _ -> new Row());
    row.files++;
    row.due += trial.due().size();
    int named = 0;
    for (Recognition result : outcome.results()) {
      Evidence evidence = evidence(result);
      boolean due = evidence != null && trial.due().contains(evidence.trackId());
      if (result instanceof Recognition.Match match) {
        named += due ? 1 : 0;
        row.errorRates += due ? match.evidence().bitErrorRate() : 0;
        row.wrong += due ? 0 : 1;
        if (!due) {
          faults.add("wrong:  " + trial.row() + ": " + trial.name() + ": " + describe(result));
        }
      }
      if (evidence != null && !due) {
        double share = Math.max(evidence.transferShare(), evidence.trackShare());
        row.closestShare = Math.max(row.closestShare, share);
      }
    }
    row.named += named;
    if (named < trial.due().size()) {
      List<String> said = outcome.results().stream().map(Scoreboard::describe).toList();
      faults.add("missed: " + trial.row() + ": " + trial.name() + ": " + String.join("; ", said));
    }
    for (String id : outcome.byPaper()) {
      row.paperNamed += trial.due().contains(id) ? 1 : 0;
      row.paperWrong += trial.due().contains(id) ? 0 : 1;
    }
  }

  private static @Nullable Evidence evidence(Recognition result) {
    return switch (result) {
      case Recognition.Match match -> match.evidence();
      case Recognition.Ambiguous tied -> tied.candidates().getFirst();
      case Recognition.Unknown(Recognition.NearMiss miss) when miss != null -> miss.evidence();
      default -> null;
    };
  }

  private static String describe(Recognition result) {
    String kind =
        result instanceof Recognition.Unknown(Recognition.NearMiss miss) && miss != null
            ? miss.refusal().name()
            : result.getClass().getSimpleName();
    Evidence evidence = evidence(result);
    return kind.toLowerCase(Locale.ROOT)
        + (evidence == null
            ? ""
            : format(
                " %s (%.1f of %.1f s agree, %.0f%% of the file, bit error rate %.1f%%)",
                evidence.trackId(),
                evidence.agreedSeconds(),
                evidence.comparedSeconds(),
                100 * evidence.transferShare(),
                100 * evidence.bitErrorRate()));
  }

  void print(Output output) {
    String columns = "%-30s %9s %6s %10s %14s %14s";
    output.text(
        format(columns, "Copy", "named", "wrong", "bit errors", "paper: named", "paper: wrong"));
    rows.forEach(
        (title, row) -> {
          if (row.due > 0) {
            String rate = format("%.1f%%", 100 * row.errorRates / Math.max(1, row.named));
            String named = row.named + "/" + row.due;
            print(
                output,
                title,
                row,
                format(columns, title, named, row.wrong, rate, row.paperNamed, row.paperWrong));
          }
        });
    output.text(
        format("\n" + columns, "Never a match", "files", "wrong", "closest", "", "paper: wrong"));
    rows.forEach(
        (title, row) -> {
          if (row.due == 0) {
            String closest = format("%.0f%%", 100 * row.closestShare);
            print(
                output,
                title,
                row,
                format(columns, title, row.files, row.wrong, closest, "", row.paperWrong));
          }
        });
    output.text(
        format(
            "\n\"closest\" is the largest share, of a file or a track, that agreed. A match needs %.0f%%.",
            100 * Recognizer.MIN_SHARE));
    List<Row> never = rows.values().stream().filter(row -> row.due == 0).toList();
    int files = never.stream().mapToInt(row -> row.files).sum();
    if (files > 0 && never.stream().allMatch(row -> row.wrong == 0)) {
      output.text(
          format(
              "No false match in %d files: a rate below %.2f%% with 95%% confidence, if they are independent.",
              files, 100 * (1 - Math.pow(0.05, 1.0 / files))));
    }
    faults.forEach(output::text);
  }

  private static void print(Output output, String title, Row row, String line) {
    output.result(
        line,
        json -> {
          json.writeStringField("form", title);
          json.writeNumberField("files", row.files);
          json.writeNumberField("due", row.due);
          json.writeNumberField("named", row.named);
          json.writeNumberField("wrong", row.wrong);
          json.writeNumberField("closest_wrong_share", row.closestShare);
          json.writeNumberField("paper_named", row.paperNamed);
          json.writeNumberField("paper_wrong", row.paperWrong);
        });
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
