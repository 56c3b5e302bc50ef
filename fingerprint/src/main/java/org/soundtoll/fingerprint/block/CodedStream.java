package org.soundtoll.fingerprint.block;

import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.UnreadableAudioException;

/** Blocks with one codec and rate. Files joined end to end hold several such streams. */
public final class CodedStream {
  public static final int MAX_CHANNELS = 64;
  private static final int MIN_RATE = 4000;
  private static final int MAX_RATE = 384_000;

  private final Codec codec;
  private final int rate;
  private final long origin;

  /** The origin is where the stream starts on the recording's 44.1 kHz timeline. */
  public CodedStream(Codec codec, long rate, long origin) throws UnreadableAudioException {
    if (rate < MIN_RATE || rate > MAX_RATE) {
      throw new UnreadableAudioException(
          "a sample rate of " + rate + " Hz is outside " + MIN_RATE + " to " + MAX_RATE);
    }
    this.codec = codec;
    this.rate = (int) rate;
    this.origin = origin;
  }

  public Codec codec() {
    return codec;
  }

  public int rate() {
    return rate;
  }

  public long origin() {
    return origin;
  }

  /** Where one of its samples lies on the timeline. Times that a header made up are clamped. */
  public long timeOf(long sample) {
    return origin + Math.clamp(sample, 0, 1L << 44) * Hifp.SAMPLE_RATE / rate;
  }
}
