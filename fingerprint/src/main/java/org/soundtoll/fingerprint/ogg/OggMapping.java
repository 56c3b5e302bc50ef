package org.soundtoll.fingerprint.ogg;

import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.UnreadableAudioException;
import org.soundtoll.fingerprint.block.Bytes;
import org.soundtoll.fingerprint.block.CodedStream;

/** How one codec lies in Ogg packets. */
interface OggMapping {
  int NAME_BYTES = 8;

  /** The mapping that a stream's first packet names. */
  static @Nullable OggMapping of(Bytes packet) {
    if (packet.is(0, "\1vorbis")) {
      return new VorbisMapping();
    } else if (packet.is(0, "OpusHead")) {
      return new OpusMapping();
    }
    return packet.is(0, "\177FLAC") ? new FlacMapping() : null;
  }

  /** Takes a header packet. Returns the stream once it has all that a decoder needs. */
  @Nullable CodedStream header(byte[] packet, long origin) throws UnreadableAudioException;

  /** How many samples the next packet gives: 0 when it is not audio. */
  int samples(byte[] packet);
}
