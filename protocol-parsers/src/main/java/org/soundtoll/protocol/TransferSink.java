package org.soundtoll.protocol;

import io.netty.buffer.ByteBuf;

/**
 * Receives one transferred object, in order, after transfer and content decoding. Calls never
 * overlap.
 */
public interface TransferSink {
  /**
   * The buffer is lent for the call: copy what you keep.
   *
   * @return false when the rest is of no interest; the sink then gets no further call at all
   */
  boolean data(ByteBuf bytes);

  /**
   * This many bytes of the object were not seen. Data may follow.
   *
   * @param delivered true when only the mirror lost them, false when the receiver did not get them
   */
  void gap(long length, boolean delivered);

  /** No more bytes follow. For mail this waits for the server's answer to the message. */
  void end(TransferEnd end);

  /**
   * Follows {@link #end}, on one thread for all transfers, and for a capture file in the same order
   * on every run. This is the place to publish a result.
   */
  void report();
}
