package org.soundtoll.licensing;

import java.util.Map;

/**
 * One track's charges in one period and one currency. It names no receiver.
 *
 * @param period such as {@code 2025-03}, or {@code all}
 * @param counts how many are in each state, or entered it; every state has a count
 * @param owed to the rights holder
 */
public record Usage(
    String period,
    String rightsHolder,
    String isrc,
    String trackId,
    String title,
    String artist,
    long notices,
    Map<ChargeState, Long> counts,
    Money owed) {

  public long count(ChargeState state) {
    return counts.getOrDefault(state, 0L);
  }
}
