package org.soundtoll.licensing.sheet;

import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.time.format.ResolverStyle;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads a date in the forms that spreadsheets give it, as long as it has only one meaning. */
public final class Times {
  /** With every separator written as a hyphen. */
  private static final List<DateTimeFormatter> DATES =
      Stream.of(
              "uuuu-M-d d-M-uuuu M-d-uuuu d-MMM-uuuu d-MMMM-uuuu MMM-d-uuuu MMMM-d-uuuu".split(" "))
          .map(
              pattern ->
                  new DateTimeFormatterBuilder()
                      .parseCaseInsensitive()
                      .appendPattern(pattern)
                      .toFormatter(Locale.ENGLISH)
                      .withResolverStyle(ResolverStyle.STRICT))
          .toList();

  private Times() {}

  /** A date is its midnight in UTC. A time of day needs its zone. */
  public static Instant read(String column, String text) {
    List<Instant> meanings =
        Stream.concat(
                withZone(text).stream(), DATES.stream().flatMap(form -> date(text, form).stream()))
            .distinct()
            .toList();
    if (meanings.size() != 1) {
      throw new IllegalArgumentException(
          "%s is \"%s\"%s. Write 2025-03-31, or 2025-03-31T14:00+02:00"
              .formatted(
                  column,
                  text,
                  meanings.isEmpty() ? "" : ", in which either number could be the month"));
    }
    return meanings.getFirst();
  }

  private static Optional<Instant> withZone(String text) {
    try {
      return Optional.of(OffsetDateTime.parse(text.replace(' ', 'T')).toInstant());
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }

  private static Optional<Instant> date(String text, DateTimeFormatter form) {
    // Whoever writes dots writes the day before the month.
    String plain = text.replaceFirst("^(\\d{1,2})\\.(\\d{1,2})\\.(\\d{4})$", "$3-$2-$1");
    try {
      LocalDate day = LocalDate.parse(plain.replaceAll("[/., ]+", "-"), form);
      return Optional.of(day.atStartOfDay(ZoneOffset.UTC).toInstant());
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }
}
