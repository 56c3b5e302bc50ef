package org.soundtoll.daemon.identify;

import java.util.Arrays;
import java.util.Locale;
import org.soundtoll.search.Evidence;
import org.soundtoll.search.Recognition.NearMiss;
import org.soundtoll.search.Recognizer;

/** Evidence in words and as a chart, for a terminal. */
final class Explanation {
  private static final int COLUMNS = 64;
  private static final int ROWS = 6;
  private static final double RATE_PER_ROW = 0.1;

  private Explanation() {}

  static String clock(double seconds) {
    long whole = Math.round(Math.abs(seconds));
    return format("%s%d:%02d", seconds <= -0.5 ? "-" : "", whole / 60, whole % 60);
  }

  static String percent(double share) {
    return format("%.1f%%", 100 * share);
  }

  static String refusal(NearMiss miss) {
    Evidence evidence = miss.evidence();
    return switch (miss.refusal()) {
      case TOO_LITTLE_AGREES ->
          format(
              "only %.1f s agree, and a match needs %.0f s",
              evidence.agreedSeconds(), Recognizer.MIN_AGREED_SECONDS);
      case ONLY_A_PASSAGE ->
          format(
              "only a passage agrees: %s of the file and %s of the track, and a match needs %.0f%%"
                  + " of either",
              percent(evidence.transferShare()),
              percent(evidence.trackShare()),
              100 * Recognizer.MIN_SHARE);
      case STEADY_TONE -> "what agrees is a steady tone, which fits any tone of its pitch";
      case BETTER_RIVAL -> "another track fits this audio better, and is itself only a passage";
    };
  }

  static String of(Evidence evidence, double maxBitErrorRate) {
    return format(
            """
              %s
                lies at     %s to %s of the file; time in the track is time in the file %+.3f s
                compared    %.1f s, of which %s agreed, with %s of bits differing
                explains    %s of the file, and %s of the track is there
            """,
            evidence.trackId(),
            clock(evidence.startSeconds()),
            clock(evidence.endSeconds()),
            evidence.offsetSeconds(),
            evidence.comparedSeconds(),
            percent(evidence.agreedShare()),
            percent(evidence.bitErrorRate()),
            percent(evidence.transferShare()),
            percent(evidence.trackShare()))
        + chart(evidence, maxBitErrorRate);
  }

  /** Bit error rate upwards and time across, with a mark for each comparison. */
  private static String chart(Evidence evidence, double maxBitErrorRate) {
    char[][] rows = new char[ROWS][COLUMNS];
    for (char[] row : rows) {
      Arrays.fill(row, ' ');
    }
    double first = evidence.points().getFirst().atSeconds();
    double last = evidence.points().getLast().atSeconds();
    for (Evidence.Point point : evidence.points()) {
      int column = (int) ((point.atSeconds() - first) / Math.max(1, last - first) * (COLUMNS - 1));
      int row = Math.min(ROWS - 1, (int) (point.bitErrorRate() / RATE_PER_ROW));
      rows[row][column] = point.bitErrorRate() <= maxBitErrorRate ? 'o' : 'x';
    }
    StringBuilder chart = new StringBuilder("    bits that differ (o agrees, x does not)\n");
    for (int row = ROWS - 1; row >= 0; row--) {
      String label = row == ROWS - 1 ? "50%+" : format("%d-%d%%", 10 * row, 10 * row + 10);
      chart.append(format("    %6s |%s", label, new String(rows[row])).stripTrailing() + "\n");
    }
    chart.append("           +").append("-".repeat(COLUMNS)).append('\n');
    return chart + format("            %-32s%32s", clock(first), clock(last));
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
