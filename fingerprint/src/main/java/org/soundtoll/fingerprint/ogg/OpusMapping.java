package org.soundtoll.fingerprint.ogg;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.soundtoll.fingerprint.UnreadableAudioException;
import org.soundtoll.fingerprint.block.Bytes;
import org.soundtoll.fingerprint.block.CodedStream;
import org.soundtoll.fingerprint.ffmpeg.NativeCodec;

/** Opus in Ogg (RFC 7845). */
final class OpusMapping implements OggMapping {
  /** Stereo, which also decodes mono. */
  static final byte[] USUAL_HEADER =
      Arrays.copyOf("OpusHead\1\2".getBytes(StandardCharsets.US_ASCII), 19);

  private static final int RATE = 48_000;
  private static final int MAX_SAMPLES = 5760;
  private static final int[] SILK_SAMPLES = {480, 960, 1920, 2880};

  @Override
  public CodedStream header(byte[] packet, long origin) throws UnreadableAudioException {
    return new CodedStream(new NativeCodec(NativeCodec.Kind.OPUS, packet), RATE, origin);
  }

  /** The first byte gives the length and number of frames (RFC 6716, section 3.1). */
  @Override
  public int samples(byte[] packet) {
    if (Bytes.of(packet, packet.length).is(0, "OpusTags")) {
      return 0;
    }
    int config = (packet[0] & 0xff) >> 3;
    int each =
        config < 12
            ? SILK_SAMPLES[config & 3]
            : config < 16 ? 480 << (config & 1) : 120 << (config & 3);
    int frames =
        switch (packet[0] & 3) {
          case 0 -> 1;
          case 1, 2 -> 2;
          default -> packet.length > 1 ? packet[1] & 0x3f : 0;
        };
    return Math.min(MAX_SAMPLES, each * frames);
  }
}
