package org.soundtoll.protocol;

/** Decides what becomes of each transfer. Called from every event loop. */
@FunctionalInterface
public interface TransferListener {
  /** Called before the first byte or gap of an object. An empty object is never opened. */
  TransferSink open(Transfer transfer);

  /**
   * Whether archives, HLS segments and MPEG transport streams are also wanted as they crossed the
   * wire, each as a transfer of its own, beside the members or the audio that are taken from them.
   */
  default boolean wantsContainers() {
    return false;
  }
}
