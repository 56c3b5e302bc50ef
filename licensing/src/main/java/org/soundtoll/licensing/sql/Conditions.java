package org.soundtoll.licensing.sql;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A WHERE clause made of the conditions that apply, with their arguments. */
public final class Conditions {
  private final StringJoiner text = new StringJoiner(" AND ", " WHERE ", "").setEmptyValue("");
  private final List<Object> arguments = new ArrayList<>();

  public Conditions and(String condition, Object... values) {
    text.add(condition);
    Collections.addAll(arguments, values);
    return this;
  }

  public Conditions andIfGiven(String condition, @Nullable Object value) {
    return value == null ? this : and(condition, value);
  }

  public String where() {
    return text.toString();
  }

  /** The conditions' arguments, then those of the rest of the statement. */
  public Object[] arguments(Object... following) {
    List<Object> all = new ArrayList<>(arguments);
    Collections.addAll(all, following);
    return all.toArray();
  }
}
