package org.soundtoll.search;

import java.util.List;

/**
 * Two tracks that share audio. A transfer of what they share can be ambiguous.
 *
 * @param a the id that sorts first
 * @param seconds of all the passages, in which a pause counts for at most 2 s
 * @param bitErrorRate over the passages
 * @param passages in their order in {@code a}
 */
public record SharedAudio(
    String a, String b, double seconds, double bitErrorRate, List<Passage> passages) {
  /** A stretch that both tracks have, and where it starts in each. */
  public record Passage(double aStartSeconds, double bStartSeconds, double seconds) {}
}
