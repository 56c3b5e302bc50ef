package org.soundtoll.protocol.core;

/**
 * The one place where event loops meet. Its steps never overlap, and in replay they run in the
 * order of the packets that caused them, whatever the number of loops.
 */
public interface Sequencer {
  void inOrder(Runnable step);

  /** Whether a step runs after {@link #inOrder} returns, and so must not use a lent buffer. */
  boolean defers();
}
