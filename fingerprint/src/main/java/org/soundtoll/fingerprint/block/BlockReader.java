package org.soundtoll.fingerprint.block;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Cuts a container into blocks without decoding them, and finds its place again after a gap. */
public interface BlockReader extends AutoCloseable {
  /** The next block, or null at the end. */
  @Nullable Block next() throws IOException;

  @Override
  default void close() {}
}
