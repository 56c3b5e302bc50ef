package org.soundtoll.licensing;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import org.soundtoll.licensing.sql.Conditions;

/** A run of days in UTC, with both ends included. An end that is null is open. */
public record Days(@Nullable LocalDate first, @Nullable LocalDate last) {
  public static final Days ALL = new Days(null, null);

  public Days {
    if (first != null && last != null && first.isAfter(last)) {
      throw new IllegalArgumentException(
          "the first day, " + first + ", is after the last, " + last);
    }
  }

  Conditions restrict(Conditions conditions, String column) {
    return conditions
        .andIfGiven(column + " >= ?", first == null ? null : first.toString())
        .andIfGiven(column + " <= ?", last == null ? null : last.toString());
  }
}
