package org.soundtoll.search.recognition;

/** How one snippet compares with a track at one alignment. */
enum Verdict {
  AGREES,
  /** Over the threshold, yet too close to be other music: a hard passage for a poor encoder. */
  DOUBTFUL,
  DIFFERS,
  /** The track sounds here, and the recording does not. */
  SILENT,
  /** The track is silent here, so there is nothing to compare. */
  QUIET,
  /** Before the track's start or after its end. */
  OUTSIDE;

  /** Whether the track may well be playing. */
  boolean isPlausible() {
    return this == AGREES || this == DOUBTFUL || this == QUIET;
  }
}
