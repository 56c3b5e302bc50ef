package org.soundtoll.search;

import java.io.IOException;
import java.util.List;
import org.soundtoll.fingerprint.Recording;
import org.soundtoll.search.recognition.Listener;
import org.soundtoll.search.recognition.Review;

/**
 * Decides which tracks a recording holds. It decodes only what the decision needs, and in doubt it
 * names none. Safe for any number of threads.
 *
 * {@snippet :
 * try (Recording recording = Recording.open(AudioInput.of(in), MemoryBudget.unlimited())) {
 *   for (Recognition result : new Recognizer(catalog).recognize(recording)) {
 *     if (result instanceof Recognition.Match match) {
 *       System.out.println(match.evidence().trackId());
 *     }
 *   }
 * }
 * }
 */
public final class Recognizer {
  /** A third of a second agrees with a track when at most this share of its bits differ. */
  public static final double MAX_BIT_ERROR_RATE = 0.30;

  /** This much must have been decoded, compared and found to agree. */
  public static final double MIN_AGREED_SECONDS = 9;

  /** What agrees must be this much of the recording, or this much of the track. */
  public static final double MIN_SHARE = 0.70;

  private final TrackIndex index;
  private final double maxBitErrorRate;

  public Recognizer(TrackIndex index) {
    this(index, MAX_BIT_ERROR_RATE);
  }

  /** With another threshold, to look into a dispute. Its matches are no ground for a charge. */
  public Recognizer(TrackIndex index, double maxBitErrorRate) {
    this.index = index;
    this.maxBitErrorRate = maxBitErrorRate;
  }

  /**
   * Reads a recording that was just opened to its end.
   *
   * @return a {@link Recognition.Match} or {@link Recognition.Ambiguous} for each track in it, in
   *     order of time; when there is none, one other result
   */
  public List<Recognition> recognize(Recording recording) throws IOException {
    return new Listener(index, maxBitErrorRate, recording).listen();
  }

  /** Decides again, from what an earlier {@link #recognize} heard. */
  public List<Recognition> review(Transcript transcript) {
    return Review.of(index, maxBitErrorRate, transcript);
  }
}
