package org.soundtoll.search;

import java.util.List;

/**
 * How a recording compares with one track. It holds no content.
 *
 * @param tier where the search first found the track
 * @param offsetSeconds add it to a time in the recording to get the time in the track, at the
 *     alignment that explains most
 * @param startSeconds where in the recording the agreement begins
 * @param comparedSeconds sound that was decoded and compared
 * @param agreedSeconds how much of that agreed
 * @param bitErrorRate of what agreed
 * @param transferShare how much of the recording's sound the track explains, from 0 to 1
 * @param trackShare how much of the track's sound is in the recording
 * @param deliveredShare how much of the track's sound reached the receiver
 * @param points the comparisons in order of time, thinned to {@link #MAX_POINTS}
 */
public record Evidence(
    String trackId,
    Tier tier,
    double offsetSeconds,
    double startSeconds,
    double endSeconds,
    double comparedSeconds,
    double agreedSeconds,
    double bitErrorRate,
    double transferShare,
    double trackShare,
    double deliveredShare,
    List<Point> points) {
  public static final int MAX_POINTS = 64;

  /** One comparison, at a time in the recording. */
  public record Point(double atSeconds, double bitErrorRate) {}

  public double agreedShare() {
    return agreedSeconds / comparedSeconds;
  }
}
