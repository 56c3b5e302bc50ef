package org.soundtoll.fingerprint.block;

import java.io.IOException;
import java.util.List;

/** Decodes blocks from anywhere in a stream. */
public interface Codec {
  /** What a damaged block decodes to. */
  float[] DAMAGED = {};

  /** How many blocks before the first wanted one are enough to bring the decoder into step. */
  int contextBlocks();

  /**
   * Returns mono samples on a 16-bit scale for each block from {@code from} on. A codec may give a
   * whole multiple of a block's samples, as HE-AAC does.
   *
   * @param run blocks that follow each other; those before {@code from} are context
   */
  List<float[]> decode(List<Block> run, int from) throws IOException;
}
