package org.soundtoll.protocol;

/** Decides what becomes of each transfer. Called from every event loop. */
@FunctionalInterface
public interface TransferListener {
  /** Called before the first byte or gap of an object. An empty object is never opened. */
  TransferSink open(Transfer transfer);

  /**
   * Whether HLS segments and MPEG transport streams are also wanted as they crossed the wire, each
   * as a transfer of its own, beside the one stream of audio that is made from them.
   */
  default boolean wantsSegments() {
    return false;
  }
}
