package org.soundtoll.search.store;

import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * A segment as one commit sees it.
 *
 * @param removed the numbers of the tracks that were removed or replaced; never changed
 */
public record LiveSegment(Segment segment, BitSet removed) {
  public int size() {
    return segment.tracks().count() - removed.cardinality();
  }

  /** The number of the live track with this id, or -1. */
  public int find(String id) {
    int track = segment.tracks().find(id);
    return track < 0 || removed.get(track) ? -1 : track;
  }

  /** The numbers of the live tracks. */
  public IntStream tracks() {
    return IntStream.range(0, segment.tracks().count()).filter(track -> !removed.get(track));
  }
}
