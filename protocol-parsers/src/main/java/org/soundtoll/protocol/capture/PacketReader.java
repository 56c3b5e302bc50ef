package org.soundtoll.protocol.capture;

import java.io.IOException;

/** One capture format. */
interface PacketReader {
  /**
   * Hands the next packet to the target.
   *
   * @return false at the end
   * @throws java.io.EOFException if the capture is cut off
   */
  boolean next() throws IOException;

  static PacketReader open(Blocks blocks) throws IOException {
    if (!blocks.more()) {
      throw new BadCaptureException("the file is empty");
    }
    blocks.need(4);
    int magic = blocks.i32(0);
    if (magic == PcapngReader.SECTION) {
      return new PcapngReader(blocks);
    }
    if (PcapReader.recognises(magic)) {
      return new PcapReader(blocks);
    }
    throw new BadCaptureException("not a pcap or pcapng capture");
  }
}
