package org.soundtoll.search;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Snippet;

/** What recognition asks of a catalogue. Safe for any number of threads. */
public interface TrackIndex {
  /**
   * Slides the snippet over every tier: hash, screen, compare. Returns each track and alignment
   * that agrees in at least three quarters of the sounding bits, best first, up to a fixed number.
   */
  List<Nomination> nominate(Snippet snippet);

  /** The track's whole bit stream, or null when it is not, or no longer, in the catalogue. */
  @Nullable Fingerprint fingerprint(String trackId);

  /**
   * Whether the operator marked this track as the one to charge among those that share its audio.
   */
  boolean isPreferred(String trackId);

  /**
   * Whether some of the catalogue is out of reach. Recognition then hears more of a recording, so
   * that a {@link Recognizer#review} has enough to go on.
   */
  default boolean isPartial() {
    return false;
  }
}
