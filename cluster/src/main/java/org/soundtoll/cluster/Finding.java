package org.soundtoll.cluster;

import java.util.List;
import org.soundtoll.cluster.call.PackedSnippet;
import org.soundtoll.search.Recognition;
import org.soundtoll.search.Transcript;

/** What listening to a transfer came to, where the catalogue may be out of reach. */
public sealed interface Finding {
  record Decided(List<Recognition> results) implements Finding {}

  /** It waits for {@link SensorSearch#review}. */
  record Undecided(Transcript transcript) implements Finding {
    public long bytes() {
      return (transcript.snippets().size() + 1L) * PackedSnippet.BYTES;
    }
  }

  /** It could not be decided, and too little was kept to decide it later. */
  record Lost() implements Finding {}
}
