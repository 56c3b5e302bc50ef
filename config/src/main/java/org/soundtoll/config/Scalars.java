package org.soundtoll.config;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Single values as people type them. */
final class Scalars {
  private static final Pattern QUANTITY =
      Pattern.compile("(-?[0-9][0-9_]{0,30}(?:\\.[0-9]{1,12})?)\\s*([a-z]*)");

  private Scalars() {}

  /**
   * Throws {@link IllegalArgumentException}, with what was expected, when the text does not fit.
   */
  static Object parse(String key, String text, Class<?> type, Path configFile) {
    String word = text.toLowerCase(Locale.ROOT);
    if (type == String.class) {
      return text;
    }
    if (type == Path.class) {
      return configFile.toAbsolutePath().resolveSibling(text).normalize();
    }
    if (type == boolean.class || type == Boolean.class) {
      return switch (word) {
        case "true", "yes", "on" -> true;
        case "false", "no", "off" -> false;
        default -> throw expected(text, "true or false");
      };
    }
    if (type.isEnum()) {
      List<String> names =
          Arrays.stream(type.getEnumConstants())
              .map(constant -> ((Enum<?>) constant).name().toLowerCase(Locale.ROOT))
              .toList();
      int at = names.indexOf(word.replace('-', '_'));
      if (at < 0) {
        throw expected(text, "one of " + String.join(", ", names));
      }
      return type.getEnumConstants()[at];
    }
    try {
      return quantity(key, text, QUANTITY.matcher(word), type);
    } catch (ArithmeticException e) {
      throw expected(text, "a whole number in range");
    }
  }

  private static Object quantity(String key, String text, Matcher match, Class<?> type) {
    boolean isSize = key.endsWith("bytes");
    String wanted =
        type == Duration.class
            ? "a time with its unit, such as 500ms, 30s, 5m, 12h or 14d"
            : isSize ? "a size, such as 65536, 64 KiB, 8 MiB or 2 GiB" : "a number";
    if (!match.matches()) {
      throw expected(text, wanted);
    }
    BigDecimal number = new BigDecimal(match.group(1).replace("_", ""));
    String unit = match.group(2);
    long scale =
        type == Duration.class
            ? millisPer(unit, number)
            : isSize ? bytesPer(unit) : unit.isEmpty() ? 1 : 0;
    if (scale == 0) {
      throw expected(text, wanted);
    }
    number = number.multiply(BigDecimal.valueOf(scale));
    if (type == Duration.class) {
      return Duration.ofMillis(number.longValueExact());
    } else if (type == int.class || type == Integer.class) {
      return number.intValueExact();
    } else if (type == long.class || type == Long.class) {
      return number.longValueExact();
    } else if (type == double.class || type == Double.class) {
      return number.doubleValue();
    } else if (type == BigDecimal.class) {
      return number;
    }
    throw new IllegalStateException(key + " has a type that cannot be configured: " + type);
  }

  private static long millisPer(String unit, BigDecimal number) {
    return switch (unit) {
      case "" -> number.signum() == 0 ? 1 : 0;
      case "ms" -> 1;
      case "s", "sec", "second", "seconds" -> 1000;
      case "m", "min", "minute", "minutes" -> 60_000;
      case "h", "hour", "hours" -> 3_600_000;
      case "d", "day", "days" -> 86_400_000;
      default -> 0;
    };
  }

  private static long bytesPer(String unit) {
    return switch (unit) {
      case "", "b" -> 1;
      case "kb" -> 1000;
      case "mb" -> 1_000_000;
      case "gb" -> 1_000_000_000;
      case "k", "kib" -> 1L << 10;
      case "m", "mib" -> 1L << 20;
      case "g", "gib" -> 1L << 30;
      default -> 0;
    };
  }

  private static IllegalArgumentException expected(String text, String wanted) {
    return new IllegalArgumentException("\"" + text + "\" is not " + wanted);
  }
}
