package org.soundtoll.search.index;

/** The paper's problem: which stored window is this one a noisy copy of? For one thread. */
@FunctionalInterface
public interface WindowSearch {
  int NONE = -1;

  /** The number of a window within {@link Windows#ACCEPT_BITS} of the query, or {@link #NONE}. */
  int nearest(long[] query);
}
