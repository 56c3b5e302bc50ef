package org.soundtoll.search;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * A track that a snippet may come from. Only confirmation makes it a match.
 *
 * @param trackId the track's id in the catalogue
 * @param offset add it to a sample's position in the query to get its position in the track; right
 *     to within the search's phase step
 * @param bitErrorRate over the snippet's sounding words
 */
public record Nomination(String trackId, long offset, double bitErrorRate, Tier tier) {
  /** What several indexes found for one snippet, as one index would return it. */
  public static List<Nomination> merge(Collection<Nomination> found) {
    return Nominator.best(new ArrayList<>(found));
  }
}
