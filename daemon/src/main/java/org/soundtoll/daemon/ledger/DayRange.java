package org.soundtoll.daemon.ledger;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Year;
import java.time.YearMonth;
import org.jspecify.annotations.Nullable;
import org.soundtoll.licensing.Days;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** {@code --from} and {@code --to}: days in UTC, both included. */
public final class DayRange {
  @Option(
      names = "--from",
      paramLabel = "DATE",
      converter = First.class,
      description = "The first day, month or year, in UTC: 2025-03-01, 2025-03 or 2025.")
  private @Nullable LocalDate from;

  @Option(
      names = "--to",
      paramLabel = "DATE",
      converter = Last.class,
      description = "The last day, month or year, included.")
  private @Nullable LocalDate to;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  Days days() {
    try {
      return new Days(from, to);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(command.commandLine(), e.getMessage());
    }
  }

  /** The first or last day of a year, month or day. */
  public static LocalDate day(String text, boolean last) {
    try {
      if (text.matches("\\d{4}")) {
        Year year = Year.parse(text);
        return year.atDay(last ? year.length() : 1);
      }
      if (text.matches("\\d{4}-\\d{2}")) {
        YearMonth month = YearMonth.parse(text);
        return month.atDay(last ? month.lengthOfMonth() : 1);
      }
      return LocalDate.parse(text);
    } catch (DateTimeException e) {
      throw new TypeConversionException(
          "\"" + text + "\" is not a date such as 2025-03-01, 2025-03 or 2025");
    }
  }

  static final class First implements ITypeConverter<LocalDate> {
    @Override
    public LocalDate convert(String text) {
      return day(text, false);
    }
  }

  static final class Last implements ITypeConverter<LocalDate> {
    @Override
    public LocalDate convert(String text) {
      return day(text, true);
    }
  }
}
