package org.soundtoll.protocol.capture;

import java.nio.ByteBuffer;
import org.soundtoll.protocol.PacketInput;

/** An input that lends the memory which files are read into, so that no packet is copied. */
public interface CaptureTarget extends PacketInput {
  /** Above the largest packet that segmentation offload makes. */
  int BLOCK_BYTES = 1 << 20;

  /**
   * A direct buffer of {@link #BLOCK_BYTES}, maybe the same one again. The one before stays
   * readable until the next packet.
   */
  ByteBuffer nextBlock();

  /** The next packet is the first of a file. */
  void startCapture();
}
