package org.soundtoll.fingerprint.mpeg;

import org.soundtoll.fingerprint.block.Bytes;

/** ID3v2 tags, which are only ever stepped over here. */
public final class Id3 {
  static final int HEADER_BYTES = 10;
  private static final int HAS_FOOTER = 0x10;

  private Id3() {}

  /** The length of the tag that starts here, or 0. */
  public static int length(Bytes bytes) {
    if (bytes.available() < HEADER_BYTES
        || !bytes.is(0, "ID3")
        || bytes.u8(3) > 4
        || (bytes.u32(6) & 0x80808080L) != 0) {
      return 0;
    }
    int body = Integer.compress((int) bytes.u32(6), 0x7f7f7f7f);
    return body + ((bytes.u8(5) & HAS_FOOTER) == 0 ? 1 : 2) * HEADER_BYTES;
  }
}
