package org.soundtoll.licensing.sheet;

import java.util.Set;

/**
 * A column that a table may have.
 *
 * @param spellings its headings, in lower case without spaces or punctuation
 * @param repeats whether it may stand several times, as in "Email 1" and "Email 2"
 */
public record Column(String name, Set<String> spellings, boolean repeats) {
  /** The spellings are separated by spaces. */
  public static Column single(String name, String spellings) {
    return new Column(name, Set.of(spellings.split(" ")), false);
  }

  public static Column repeated(String name, String spellings) {
    return new Column(name, Set.of(spellings.split(" ")), true);
  }
}
