package org.soundtoll.licensing;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.soundtoll.licensing.sheet.Column;
import org.soundtoll.licensing.sheet.Row;

/** Reads an amount of money as people type it, and refuses one that can be read in two ways. */
final class Prices {
  /** Nine billion charges at this price still add up within a long. */
  static final long MAX_MINOR = 1_000_000_000;

  private static final Pattern PRICE =
      Pattern.compile(
          "(?<before>[\\p{L}\\p{Sc}]*) ?(?<number>[.,]?\\d(?:[\\d.,' ’]*\\d)?(?:[eE][+-]?\\d{1,2})?)"
              + "(?:[.,]-?)? ?(?<after>[\\p{L}\\p{Sc}]*)");
  private static final Pattern GROUPED =
      Pattern.compile(
          "(?<whole>[1-9]\\d{0,2}(?<mark>[.,' ’])\\d{3}(?:\\k<mark>\\d{3})*)(?:(?!\\k<mark>)[.,](?<part>\\d+))?");
  private static final Pattern DOUBTFUL = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern PLAIN = Pattern.compile("\\d*[.,]?\\d+(?:[eE][+-]?\\d+)?");

  /** The currencies that a sign can stand for, the usual one first. */
  private static final Map<String, List<String>> SIGNS =
      Map.of(
          "€", List.of("EUR"),
          "EURO", List.of("EUR"),
          "£", List.of("GBP"),
          "$", List.of("USD", "CAD", "AUD", "NZD", "SGD", "HKD", "MXN", "ARS", "CLP", "COP"),
          "US$", List.of("USD"),
          "¥", List.of("JPY", "CNY"),
          "円", List.of("JPY"),
          "₩", List.of("KRW"),
          "₹", List.of("INR"),
          "R$", List.of("BRL"));

  private Prices() {}

  /** The currency may stand in its own column, in the cell or in the heading, but must agree. */
  static Money read(Row row, Column amount, Column currencyColumn, String defaultCurrency) {
    String text = row.code(amount);
    String subject = amount.name() + " \"" + text + "\"";
    Matcher price = PRICE.matcher(text.equalsIgnoreCase("free") ? "0" : text);
    if (!price.matches()) {
      boolean negative = text.matches(".*[-−].*\\d.*|.*\\d-|\\(.*\\d.*\\)");
      throw new IllegalArgumentException(
          subject + (negative ? " cannot be negative" : " is not an amount such as 1.29"));
    }
    List<String> candidates = List.of();
    String[] signs = {
      row.code(currencyColumn),
      price.group("before"),
      price.group("after"),
      row.header().unit(amount)
    };
    for (String sign : signs) {
      if (!sign.isEmpty()) {
        List<String> meant = currencies(sign);
        candidates =
            candidates.isEmpty() ? meant : candidates.stream().filter(meant::contains).toList();
        if (candidates.isEmpty()) {
          throw new IllegalArgumentException(subject + " is given in two different currencies");
        }
      }
    }
    String currency =
        candidates.isEmpty() || candidates.contains(defaultCurrency)
            ? defaultCurrency
            : candidates.getFirst();
    return new Money(
        minor(price.group("number"), currency, row.usesSemicolons(), subject), currency);
  }

  static List<String> currencies(String sign) {
    String code = sign.toUpperCase(Locale.ROOT).replaceFirst("\\.$", "");
    List<String> meant = SIGNS.get(code);
    if (meant != null) {
      return meant;
    }
    Money.decimals(code);
    return List.of(code);
  }

  private static long minor(String number, String currency, boolean decimalCommas, String subject) {
    int decimals = Money.decimals(currency);
    BigDecimal minor = major(number, currency, decimalCommas, subject).movePointRight(decimals);
    if (minor.stripTrailingZeros().scale() > 0) {
      throw tooPrecise(subject, minor.stripTrailingZeros().scale() + decimals, currency);
    }
    if (minor.compareTo(BigDecimal.valueOf(MAX_MINOR)) > 0) {
      throw new IllegalArgumentException(
          subject + " is over the limit of " + new Money(MAX_MINOR, currency));
    }
    return minor.longValueExact();
  }

  private static BigDecimal major(
      String number, String currency, boolean decimalCommas, String subject) {
    if (DOUBTFUL.matcher(number).matches()) {
      return doubtful(number, currency, decimalCommas, subject);
    }
    Matcher grouped = GROUPED.matcher(number);
    if (grouped.matches()) {
      String part = grouped.group("part");
      return new BigDecimal(
          grouped.group("whole").replaceAll("\\D", "") + (part == null ? "" : "." + part));
    }
    if (!PLAIN.matcher(number).matches()) {
      throw new IllegalArgumentException(subject + " is not an amount such as 1.29");
    }
    return new BigDecimal(number.replace(',', '.'));
  }

  /** In "1.250" the mark may stand before decimals or thousands. Only the currency can tell. */
  private static BigDecimal doubtful(
      String number, String currency, boolean decimalCommas, String subject) {
    int decimals = Money.decimals(currency);
    boolean isDecimalMark = number.contains(",") == decimalCommas;
    BigDecimal thousands = new BigDecimal(number.replaceAll("\\D", ""));
    BigDecimal fraction = thousands.movePointLeft(3);
    if (decimals >= 3 && isDecimalMark) {
      return fraction;
    }
    if (decimals == 0 && !isDecimalMark) {
      return thousands;
    }
    if (isDecimalMark && fraction.stripTrailingZeros().scale() > decimals) {
      throw tooPrecise(subject, 3, currency);
    }
    throw new IllegalArgumentException(
        "%s could mean %s or %s. Write one of those"
            .formatted(subject, fraction.stripTrailingZeros().toPlainString(), thousands));
  }

  private static IllegalArgumentException tooPrecise(
      String subject, int decimals, String currency) {
    return new IllegalArgumentException(
        "%s has %d decimal%s, but %s has %d"
            .formatted(
                subject, decimals, decimals == 1 ? "" : "s", currency, Money.decimals(currency)));
  }
}
