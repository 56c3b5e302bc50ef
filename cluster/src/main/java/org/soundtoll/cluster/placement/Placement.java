package org.soundtoll.cluster.placement;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.soundtoll.fingerprint.Hifp;

/** Cuts an index into one share for each node. Each of a window's 126 frames is a hash table. */
public sealed interface Placement extends Serializable
    permits BucketHash, Placement.WholeTables, Placement.ByTrack {

  int shares();

  /** Whether a share keeps the window with this number and these bits. */
  boolean holds(int share, int number, long[] window);

  /** The tables that a share has buckets of. */
  default int[] frames(int share) {
    return IntStream.range(0, Hifp.FRAMES_PER_WINDOW).toArray();
  }

  /** Every share, the likeliest to hold the answer to an aligned query first. */
  default int[] route(long[] query) {
    return IntStream.range(0, shares()).toArray();
  }

  /** The paper's naive placement. Every node needs every window, to screen and compare with. */
  record WholeTables(int shares) implements Placement {
    @Override
    public boolean holds(int share, int number, long[] window) {
      return true;
    }

    @Override
    public int[] frames(int share) {
      return IntStream.range(0, Hifp.FRAMES_PER_WINDOW)
          .filter(frame -> frame % shares == share)
          .toArray();
    }
  }

  /** Plain sharding, as the catalogue itself has it. */
  record ByTrack(int shares) implements Placement {
    @Override
    public boolean holds(int share, int number, long[] window) {
      return number % shares == share;
    }
  }
}
