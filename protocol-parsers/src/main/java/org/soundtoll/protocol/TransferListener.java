package org.soundtoll.protocol;

/** Decides what becomes of each transfer. Called from every event loop. */
@FunctionalInterface
public interface TransferListener {
  /** Called before the first byte or gap of an object. An empty object is never opened. */
  TransferSink open(Transfer transfer);
}
