package org.soundtoll.daemon.pipeline;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Snippet;
import org.soundtoll.search.Nomination;
import org.soundtoll.search.TrackIndex;

/** An index whose searches are timed. */
record TimedIndex(TrackIndex index, Tally tally) implements TrackIndex {
  @Override
  public List<Nomination> nominate(Snippet snippet) {
    long began = System.nanoTime();
    List<Nomination> found = index.nominate(snippet);
    tally.time(Tally.Stage.SEARCH, System.nanoTime() - began);
    return found;
  }

  @Override
  public @Nullable Fingerprint fingerprint(String trackId) {
    return index.fingerprint(trackId);
  }

  @Override
  public boolean isPreferred(String trackId) {
    return index.isPreferred(trackId);
  }

  @Override
  public boolean isPartial() {
    return index.isPartial();
  }
}
