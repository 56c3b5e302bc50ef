package org.soundtoll.bench.search;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;

/** Two panels of SVG: time and accuracy against the bit error rate. */
final class Plot {
  private static final String[] COLOURS = {"#555555", "#e69f00", "#56b4e9", "#009e73", "#d55e00"};
  private static final String[] DASHES = {"none", "7 3", "none", "3 3", "none"};
  private static final int WIDTH = 330;
  private static final int HEIGHT = 260;
  private static final int TOP = 40;
  private static final int[] LEFTS = {70, 480};

  record Curve(String name, double[] millis, double[] found) {}

  private final StringBuilder svg = new StringBuilder();
  private final double[] rates;

  private Plot(double[] rates) {
    this.rates = rates;
  }

  static String svg(double[] errorRates, List<Curve> curves) {
    Plot plot = new Plot(errorRates);
    plot.add("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 840 390' role='img'");
    plot.add(" font-family='sans-serif' font-size='13'>");
    plot.add("<title>Search time and accuracy against the bit error rate</title>");
    plot.add("<rect width='840' height='390' fill='white'/>");
    plot.panels(curves);
    plot.add("</svg>");
    return plot.svg.toString();
  }

  private void panels(List<Curve> curves) {
    double[] times =
        curves.stream().flatMapToDouble(c -> Arrays.stream(c.millis)).sorted().toArray();
    int low = (int) Math.floor(Math.log10(times[0]));
    int high = (int) Math.floor(Math.log10(times[times.length - 1])) + 1;
    DoubleUnaryOperator logarithmic = millis -> (Math.log10(millis) - low) / (high - low);
    axes(LEFTS[0], "Mean time of a search (ms)");
    axes(LEFTS[1], "Share of right answers");
    for (int power = low; power <= high; power++) {
      String label = BigDecimal.ONE.scaleByPowerOfTen(power).toPlainString();
      level(LEFTS[0], (double) (power - low) / (high - low), label);
    }
    for (int percent = 0; percent <= 100; percent += 25) {
      level(LEFTS[1], percent / 100.0, percent + "%");
    }
    for (int i = 0; i < curves.size(); i++) {
      String stroke =
          "fill='none' stroke='%s' stroke-width='2' stroke-dasharray='%s'"
              .formatted(COLOURS[i], DASHES[i]);
      line(LEFTS[0], Arrays.stream(curves.get(i).millis).map(logarithmic).toArray(), stroke);
      line(LEFTS[1], curves.get(i).found, stroke);
      add("<path d='M%d 370h28' %s/>", 150 + 120 * i, stroke);
      text(184 + 120 * i, 374, "start", curves.get(i).name);
    }
  }

  private void axes(int left, String title) {
    text(left, TOP - 16, "start", title);
    for (int percent = 0; percent <= 100 * rates[rates.length - 1]; percent += 5) {
      text(x(left, percent / 100.0), TOP + HEIGHT + 18, "middle", percent + "%");
    }
    text(left + WIDTH / 2.0, TOP + HEIGHT + 38, "middle", "Bit error rate");
  }

  private void level(int left, double height, String label) {
    add("<path d='M%d %.1fh%d' stroke='#dddddd'/>", left, y(height), WIDTH);
    text(left - 8, y(height) + 4, "end", label);
  }

  private void line(int left, double[] heights, String stroke) {
    StringBuilder points = new StringBuilder();
    for (int i = 0; i < heights.length; i++) {
      points.append(String.format(Locale.ROOT, " %.1f,%.1f", x(left, rates[i]), y(heights[i])));
    }
    add("<polyline points='%s' %s/>", points.substring(1), stroke);
  }

  private double x(int left, double rate) {
    return left + WIDTH * rate / rates[rates.length - 1];
  }

  private static double y(double height) {
    return TOP + HEIGHT * (1 - height);
  }

  private void text(double x, double y, String anchor, String words) {
    add("<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>", x, y, anchor, words);
  }

  private void add(String format, Object... arguments) {
    svg.append(String.format(Locale.ROOT, format, arguments)).append('\n');
  }
}
