package org.soundtoll.fingerprint;

import java.io.IOException;
import java.io.InputStream;

/** The bytes of an audio file, in order, of which some may be missing. */
public interface AudioInput {
  /**
   * Missing bytes.
   *
   * @param delivered whether the receiver got them all the same
   */
  record Gap(long length, boolean delivered) {}

  /** Blocks for at least one byte. Returns 0 when a gap comes next, and -1 at the end. */
  int read(byte[] into, int offset, int length) throws IOException;

  /** Steps over the gap that {@link #read} announced. */
  default Gap takeGap() throws IOException {
    throw new IllegalStateException("no gap is next");
  }

  /** After the end: how many of the last bytes never reached the receiver. */
  default long undeliveredTail() throws IOException {
    return 0;
  }

  static AudioInput of(InputStream in) {
    return in::read;
  }
}
