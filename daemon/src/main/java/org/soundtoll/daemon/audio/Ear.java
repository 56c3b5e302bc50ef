package org.soundtoll.daemon.audio;

import java.io.IOException;
import org.soundtoll.cluster.Finding;
import org.soundtoll.fingerprint.MemoryBudget;
import org.soundtoll.fingerprint.Recording;

/** Recognition, as the audio stage needs it. */
@FunctionalInterface
public interface Ear {
  Finding recognize(Recording recording, MemoryBudget held) throws IOException;

  /** Tries again. Only an ear that leaves something undecided is asked to. */
  default Finding review(Finding.Undecided waiting) {
    throw new UnsupportedOperationException();
  }
}
