package org.soundtoll.search.recognition;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Snippet;
import org.soundtoll.search.Nomination;
import org.soundtoll.search.TrackIndex;

/** The tracks that one recording is being compared with, and the fits of those that are over. */
final class Candidates {
  private static final int MAX_OPEN = 64;

  /** Twelve hours of one-minute tracks. Past it, the fit in which least agrees is dropped. */
  private static final int MAX_FITS = 1024;

  /** Of chance hits only a few are kept, to name a runner-up or a near miss. */
  private static final int MAX_CHANCE_FITS = 8;

  private final TrackIndex index;
  private final double maxRate;
  private final Hearing hearing;
  private final Map<String, Candidate> open = new LinkedHashMap<>();
  private final List<Fit> fits = new ArrayList<>();
  private final List<Fit> chanceFits = new ArrayList<>();

  Candidates(TrackIndex index, double maxRate, Hearing hearing) {
    this.index = index;
    this.maxRate = maxRate;
    this.hearing = hearing;
  }

  /** Every snippet is searched, even while a track agrees: that is how its rivals are found. */
  void hear(Heard heard, Snippet snippet) {
    open.values().forEach(candidate -> candidate.compare(heard));
    for (Nomination nomination : index.nominate(snippet)) {
      Candidate candidate = open.get(nomination.trackId());
      if (candidate == null) {
        Fingerprint track = index.fingerprint(nomination.trackId());
        if (track == null) {
          continue;
        }
        candidate = new Candidate(nomination, track, maxRate);
        open.put(candidate.trackId, candidate);
      }
      candidate.nominate(heard, nomination.offset(), hearing);
      if (open.size() > MAX_OPEN) {
        Comparator<Candidate> byAgreement = Comparator.comparingInt(c -> c.leading().agreeing());
        close(Collections.min(open.values(), byAgreement), snippet.end());
      }
    }
  }

  List<Candidate> promising() {
    return open.values().stream().filter(Candidate::isPromising).toList();
  }

  void closeThoseOver(long position) {
    for (Candidate candidate : List.copyOf(open.values())) {
      if (candidate.isOver(position)) {
        close(candidate, position);
      }
    }
  }

  List<Fit> finish(long length) {
    List.copyOf(open.values()).forEach(candidate -> close(candidate, length));
    fits.addAll(chanceFits);
    return fits;
  }

  private void close(Candidate candidate, long length) {
    open.remove(candidate.trackId);
    if (candidate.leading().agreeing() == 0) {
      return;
    }
    boolean chance = candidate.leading().agreeing() <= 2;
    List<Fit> kept = chance ? chanceFits : fits;
    kept.add(new Fit(candidate, length));
    if (kept.size() > (chance ? MAX_CHANCE_FITS : MAX_FITS)) {
      kept.remove(Collections.min(kept, Comparator.comparingDouble(Fit::agreedSeconds)));
    }
  }
}
