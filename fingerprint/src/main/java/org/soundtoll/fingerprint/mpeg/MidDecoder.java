package org.soundtoll.fingerprint.mpeg;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.block.Block;
import org.soundtoll.fingerprint.block.Codec;

/**
 * Decodes the mono mix of a stereo stream without its difference channel, which is nearly half the
 * work.
 *
 * <p>Most blocks code {@code M = (L + R) / √2} and the difference, so the mix is {@code M / √2}.
 * The others code L and R, and the mix is {@code L / 2 + R / 2}. Decoding is linear, so one mono
 * decoder gets the first channel of every block, at the right gain, and a second gets R where there
 * is one. The second rests whenever its filters have run empty.
 */
final class MidDecoder {
  /** Gain falls by a factor of √2 every two steps. */
  private static final int ROOT_TWO = 2;

  private final JLayerDecoder first = new JLayerDecoder();
  private @Nullable JLayerDecoder second;
  private int samplesRinging;

  /** The block must be {@link SideInfo#isSeparable separable}. */
  float[] decode(List<Block> run, int at) {
    float[] mix = mix(run, at);
    for (int i = 0; i < mix.length; i++) {
      mix[i] = JLayerDecoder.clip(mix[i], Short.MIN_VALUE, Short.MAX_VALUE);
    }
    return mix;
  }

  private float[] mix(List<Block> run, int at) {
    SideInfo side = new SideInfo(run.get(at));
    int samples = run.get(at).samples();
    byte[] main = SideInfo.mainData(run, at);
    byte[] mid = main == null ? null : side.channel(0, ROOT_TWO * (side.isMidSide() ? 1 : 2), main);
    if (main == null || mid == null) {
      return Codec.DAMAGED;
    }
    float[] mix = first.decode(mid, samples);
    if (mix == Codec.DAMAGED || (side.isMidSide() && samplesRinging <= 0)) {
      return mix;
    }
    byte[] right = side.isMidSide() ? side.emptyMono(0) : side.channel(1, 2 * ROOT_TWO, main);
    samplesRinging = side.isMidSide() ? samplesRinging - samples : Mp3Codec.MEMORY_SAMPLES;
    second = second == null ? new JLayerDecoder() : second;
    float[] rest = right == null ? Codec.DAMAGED : second.decode(right, samples);
    for (int i = 0; i < rest.length; i++) {
      mix[i] += rest[i];
    }
    return rest == Codec.DAMAGED ? rest : mix;
  }
}
