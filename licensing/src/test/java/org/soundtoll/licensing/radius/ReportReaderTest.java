package org.soundtoll.licensing.radius;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ReportReaderTest {
  private static final Instant ARRIVAL = Instant.ofEpochSecond(1_000);

  private static Attributes start() {
    Attributes packet = new Attributes();
    packet.add(40, new byte[] {0, 0, 0, 1});
    packet.add(44, new byte[] {'1'});
    return packet;
  }

  private static SessionReport read(Attributes packet) {
    return ReportReader.read(packet, InetAddress.getLoopbackAddress(), ARRIVAL).orElseThrow();
  }

  @Test
  void withoutABelievableStampTheTimeIsTheArrivalLessTheDelay() {
    Attributes packet = start();
    packet.add(41, new byte[] {0, 0, 0, 30});
    packet.add(55, new byte[] {0, 1, 0, 0});

    assertThat(read(packet).time()).isEqualTo(ARRIVAL.minusSeconds(30));
  }

  @Test
  void anyAttributesGiveSoundGrantsOrAreRefusedAsMalformed() {
    Random random = new Random(2);
    List<Integer> types = List.of(1, 4, 8, 26, 41, 46, 55, 95, 97, 123, 168, 241);
    int grants = 0;
    for (int round = 0; round < 20_000; round++) {
      Attributes packet = start();
      byte[] value = new byte[random.nextInt(20)];
      for (int i = 0; i < value.length; i++) {
        value[i] = (byte) random.nextInt(random.nextBoolean() ? 11 : 256);
      }
      packet.add(types.get(random.nextInt(types.size())), value);
      try {
        for (SessionReport.Grant grant : read(packet).grants()) {
          assertThat(grant.prefixLength()).isBetween(1, 8 * grant.address().getAddress().length);
          assertThat(grant.firstPort()).isBetween(0, grant.lastPort());
          grants++;
        }
      } catch (IllegalArgumentException e) {
        assertThat(e.getMessage()).containsAnyOf("attribute", "prefix", "port block");
      }
    }
    assertThat(grants).isGreaterThan(100);
  }
}
