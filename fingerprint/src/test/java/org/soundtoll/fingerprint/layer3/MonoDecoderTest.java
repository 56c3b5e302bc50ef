package org.soundtoll.fingerprint.layer3;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MonoDecoderTest {
  @ParameterizedTest
  @ValueSource(ints = {8000, 12_000, 22_050, 24_000, 32_000, 44_100, 48_000})
  void anyBytesAreDamageOrSamplesWithinTheScale(int rate) {
    Random random = new Random(rate);
    MonoDecoder decoder = new MonoDecoder(rate);
    float[] out = new float[1152];
    int decoded = 0;
    for (int round = 0; round < 4000; round++) {
      byte[] head = new byte[42];
      byte[] main = new byte[random.nextInt(1500)];
      random.nextBytes(main);
      for (int i = 0; i < head.length; i++) {
        // Mostly zeros, or hardly any length would fit.
        head[i] = (byte) (random.nextInt() & (i < 4 || round % 2 == 0 ? -1 : random.nextInt()));
      }
      byte[] padded = Arrays.copyOf(main, main.length + MonoDecoder.PADDING_BYTES);
      if (decoder.decode(head, 4, padded, out)) {
        decoded++;
        assertThat(IntStream.range(0, out.length).allMatch(i -> Math.abs(out[i]) <= 32_768))
            .isTrue();
      }
    }
    assertThat(decoded).isBetween(100, 3900);
  }
}
