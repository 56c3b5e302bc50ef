package org.soundtoll.search;

/** Where a track was found: in memory, or in mapped files. */
public enum Tier {
  HOT,
  COLD
}
