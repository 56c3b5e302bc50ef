package org.soundtoll.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.soundtoll.protocol.WireFuzzer.Target;

class WireFuzzerTest {
  @ParameterizedTest
  @EnumSource
  void seedsReachTheirParsersAndSurviveDamage(Target target) {
    Random random = new Random(1);
    for (String seed : target.seeds()) {
      assertThat(WireFuzzer.run(target, seed)).isPositive();
      for (int round = 0; round < 10; round++) {
        StringBuilder damaged = new StringBuilder(seed);
        for (int i = 0; i <= round; i++) {
          damaged.setCharAt(random.nextInt(seed.length()), (char) random.nextInt(256));
        }
        WireFuzzer.run(target, damaged.toString());
      }
    }
  }
}
