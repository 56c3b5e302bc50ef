package org.soundtoll.search;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a recording, or a part of it, was found to be. */
public sealed interface Recognition {
  /** One track fits. The runner-up is the best other track that was tried on the same audio. */
  record Match(Evidence evidence, @Nullable Evidence runnerUp) implements Recognition {}

  /** Several tracks fit, and none clearly better. */
  record Ambiguous(List<Evidence> candidates) implements Recognition {}

  /** No track fits. */
  record Unknown(@Nullable NearMiss nearMiss) implements Recognition {}

  /** There is too little sound to be sure of. */
  record TooShort(Duration heard) implements Recognition {}

  /** The track that came closest, and the rule that refused it. */
  record NearMiss(Evidence evidence, Refusal refusal) {}

  /** The rules that a track can fail. */
  enum Refusal {
    /** Less than {@link Recognizer#MIN_AGREED_SECONDS} agrees. */
    TOO_LITTLE_AGREES,
    /** What agrees is neither most of the recording nor most of the track. */
    ONLY_A_PASSAGE,
    /** What agrees is a steady tone or hum, which fits wherever the pitch is the same. */
    STEADY_TONE,
    /** Another track explains the same audio better, but is itself only a passage. */
    BETTER_RIVAL
  }
}
