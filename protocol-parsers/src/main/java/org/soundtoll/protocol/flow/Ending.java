package org.soundtoll.protocol.flow;

/** Why the wait for an acknowledgement ends, which decides what its absence means. */
enum Ending {
  /** The flow was watched, and none came. */
  SILENCE,
  /** The capture ended or the flow was evicted, which says nothing about the receiver. */
  UNOBSERVED
}
