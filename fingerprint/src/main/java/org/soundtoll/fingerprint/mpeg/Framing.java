package org.soundtoll.fingerprint.mpeg;

import org.soundtoll.fingerprint.block.Bytes;
import org.soundtoll.fingerprint.block.Codec;

/** The headers of a stream that synchronises itself. A header is its first 8 bytes, big-endian. */
public abstract sealed class Framing permits Mp3Framing, AdtsFraming {
  public static final Framing MP3 = new Mp3Framing();
  public static final Framing ADTS = new AdtsFraming();

  /** The block's length in bytes, or 0 when this is no header. */
  abstract int length(long header);

  /** The bits that stay the same all through a stream. */
  abstract long identity(long header);

  /** The exact mean length of blocks with this header, or 0 when the format has no such thing. */
  abstract double constantLength(long header);

  abstract int sampleRate(long header);

  abstract int samples(long header);

  abstract Codec newCodec(long header);

  /** Whether four headers of one stream follow each other from here, within the bytes in view. */
  public final boolean startsStream(Bytes bytes, int at) {
    return chain(bytes, at, 4);
  }

  final boolean chain(Bytes bytes, int from, int headers) {
    int at = from;
    for (int i = 0; i < headers; i++) {
      if (at + Long.BYTES > bytes.available()) {
        return false;
      }
      long header = bytes.u64(at);
      int length = length(header);
      if (length == 0 || identity(header) != identity(bytes.u64(from))) {
        return false;
      }
      at += length;
    }
    return true;
  }

  /** The field of that width that starts at that bit from the top. */
  static int field(long header, int bit, int width) {
    return (int) (header << bit >>> (Long.SIZE - width));
  }
}
