package org.soundtoll.search;

/**
 * A catalogue's size and tiers at one moment. The counters run from when it was opened.
 *
 * @param generation the number of the commit that searches see
 * @param tracks all of them, hot or cold
 * @param windows in the index, with those of removed tracks that no merge has dropped yet
 * @param fileBytes of all segments
 * @param hotTracks the tracks in memory; none until the first search
 * @param hotBytes the memory that they take
 * @param promotions tracks that popularity moved into the hot tier
 * @param demotions tracks that it moved out
 */
public record CatalogStatistics(
    long generation,
    int tracks,
    int segments,
    long windows,
    long fileBytes,
    int hotTracks,
    long hotBytes,
    long promotions,
    long demotions) {
  public int coldTracks() {
    return tracks - hotTracks;
  }
}
