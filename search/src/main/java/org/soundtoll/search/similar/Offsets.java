package org.soundtoll.search.similar;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Votes for the ways in which two tracks may lie on each other. An offset is added to a sample's
 * position in the first to get its position in the second. Safe for several threads.
 */
public final class Offsets {
  /** Music that loops lies on itself in many ways, and an edit needs one for each piece. */
  private static final int MAX_OFFSETS = 48;

  /** Offsets this close are one, which is found anew among its neighbours. */
  static final int NEAR_SAMPLES = 8;

  private final Map<Long, Integer> votes = new HashMap<>();

  public synchronized void vote(long offset) {
    votes.merge(offset, 1, Integer::sum);
  }

  synchronized List<Long> likeliest() {
    List<Long> kept = new ArrayList<>();
    List<Map.Entry<Long, Integer>> ranked = new ArrayList<>(votes.entrySet());
    ranked.sort(
        Map.Entry.<Long, Integer>comparingByValue(Comparator.reverseOrder())
            .thenComparing(Map.Entry.comparingByKey()));
    for (int i = 0; i < ranked.size() && kept.size() < MAX_OFFSETS; i++) {
      long offset = ranked.get(i).getKey();
      if (kept.stream().noneMatch(other -> Math.abs(other - offset) <= NEAR_SAMPLES)) {
        kept.add(offset);
      }
    }
    return kept;
  }
}
