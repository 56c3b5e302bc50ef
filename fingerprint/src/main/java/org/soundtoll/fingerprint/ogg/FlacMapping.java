package org.soundtoll.fingerprint.ogg;

import java.util.Arrays;
import org.soundtoll.fingerprint.UnreadableAudioException;
import org.soundtoll.fingerprint.block.Bytes;
import org.soundtoll.fingerprint.block.CodedStream;
import org.soundtoll.fingerprint.flac.FlacHeader;
import org.soundtoll.fingerprint.flac.FlacReader;

/** FLAC in Ogg (RFC 9639, section 10.1). */
final class FlacMapping implements OggMapping {
  private static final int STREAM_INFO_AT = 17;

  @Override
  public CodedStream header(byte[] packet, long origin) throws UnreadableAudioException {
    int end = STREAM_INFO_AT + FlacReader.STREAM_INFO_BYTES;
    if (packet.length < end) {
      throw new UnreadableAudioException("the FLAC header is cut off");
    }
    return FlacReader.stream(Arrays.copyOfRange(packet, STREAM_INFO_AT, end), origin);
  }

  @Override
  public int samples(byte[] packet) {
    FlacHeader header = FlacHeader.at(Bytes.of(packet, packet.length), 0);
    return header == null ? 0 : header.samples();
  }
}
