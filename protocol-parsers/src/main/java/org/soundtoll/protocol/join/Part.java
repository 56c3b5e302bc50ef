package org.soundtoll.protocol.join;

import io.netty.buffer.ByteBuf;
import org.soundtoll.protocol.TransferEnd;

/** A run of bytes at a known place in a joined object. Called in the sequencer. */
abstract class Part {
  final JoinedObject object;

  Part(JoinedObject object) {
    this.object = object;
    object.openParts++;
  }

  /** The offset counts from the start of the part. */
  abstract void data(long offset, ByteBuf bytes, int from, int to);

  /** Bytes that only the mirror lost. Those that nobody got simply stay a hole. */
  abstract void lost(long offset, long length);

  /** No more bytes follow. */
  void end(long length, boolean complete) {}

  /** Its acknowledgements are in. */
  abstract void settled(long length, TransferEnd end);
}
