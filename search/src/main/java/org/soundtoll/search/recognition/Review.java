package org.soundtoll.search.recognition;

import java.util.List;
import org.soundtoll.fingerprint.Snippet;
import org.soundtoll.search.Recognition;
import org.soundtoll.search.TrackIndex;
import org.soundtoll.search.Transcript;

/** Judges the snippets that a {@link Listener} chose, when the audio itself is gone. */
public final class Review {
  private Review() {}

  public static List<Recognition> of(TrackIndex index, double maxRate, Transcript transcript) {
    Hearing hearing = new Hearing();
    Candidates candidates = new Candidates(index, maxRate, hearing);
    for (Snippet snippet : transcript.snippets()) {
      int slot = Heard.slotOf(snippet.start());
      Heard heard = new Heard(slot, snippet, hearing.before(slot));
      hearing.add(heard);
      candidates.hear(heard, snippet);
      candidates.closeThoseOver(heard.start);
    }
    for (Candidate candidate : candidates.promising()) {
      boolean due = true;
      while (due) {
        due = candidate.scanForAlignment(hearing);
      }
    }
    List<Fit> fits = candidates.finish(transcript.length());
    return new Judge(index, fits, hearing.finish(transcript.length()), transcript.undelivered())
        .decide(transcript.heardSamples());
  }
}
