package org.soundtoll.fingerprint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecordingTest {
  private static double tone(double seconds) {
    return 10_000 * Math.sin(2 * Math.PI * 700 * seconds);
  }

  @ParameterizedTest
  @ValueSource(ints = {8000, 11_025, 22_050, 32_000, 44_056, 48_000, 96_000, 192_000})
  void everyRateGivesTheSameWaveWithNoDrift(int rate) throws Exception {
    try (Recording recording = Wav.open(Wav.of(rate, 20 * rate, i -> tone(i / (double) rate)))) {
      int start = 19 * Hifp.SAMPLE_RATE;
      float[] pcm = recording.pcm(start, 2000);
      for (int i = 0; i < pcm.length; i++) {
        assertThat(Math.abs(pcm[i] - tone(Hifp.seconds(start + i)))).isLessThan(100);
      }
    }
  }

  @Test
  void memoryDoesNotGrowWithLengthAndOldAudioIsGone() throws Exception {
    MemoryBudget budget = MemoryBudget.unlimited();
    byte[] file = Wav.of(8000, 8000 * 600, i -> i % 1000);
    try (Recording recording =
        Recording.open(AudioInput.of(new ByteArrayInputStream(file)), budget)) {
      recording.reach(Hifp.samples(60));
      long afterAMinute = budget.usedBytes();
      recording.reach(Hifp.samples(599));
      assertThat(budget.usedBytes()).isEqualTo(afterAMinute);
      assertThat(recording.pcm(Hifp.samples(570), 1)[0]).isNotNaN();
      assertThat(recording.pcm(Hifp.samples(500), 1)[0]).isNaN();
    }
    assertThat(budget.usedBytes()).isZero();
  }

  @Test
  void absurdHeadersAreRefusedByName() {
    byte[] file = Wav.of(8000, 100, i -> 0);
    ByteBuffer header = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
    header.putInt(24, -1);
    assertThatThrownBy(() -> Wav.open(file)).hasMessageContaining("4294967295 Hz");
    header.putShort(22, (short) 5000);
    assertThatThrownBy(() -> Wav.open(file)).hasMessageContaining("5000 channels");
    assertThatThrownBy(() -> Wav.open(new byte[0])).hasMessage("the file is empty");
    byte[] tagOf256Megabytes = "ID3\3\0\0\177\177\177\177.".getBytes(StandardCharsets.US_ASCII);
    assertThatThrownBy(() -> Wav.open(tagOf256Megabytes))
        .isInstanceOf(UnreadableAudioException.class);
  }

  @Property(tries = 300, seed = "3")
  void randomBytesAreNotTakenForAudio(@ForAll long seed) {
    byte[] head = new byte[AudioFormat.SNIFF_BYTES];
    new Random(seed).nextBytes(head);
    assertThat(AudioFormat.mayBeAudioBehindGap(head, head.length)).isFalse();
  }

  @Property(tries = 500, seed = "4")
  void anyBytesBehindASignatureEndInBlocksOrInUnreadable(@ForAll long seed) throws Exception {
    Random random = new Random(seed);
    String[] starts = {
      "RIFF....WAVEfmt ",
      "FORM....AIFFCOMM",
      "fLaC\0\0\0\"",
      "OggS\0\2",
      "\0\0\0\10ftyp\0\0\1\0moov"
    };
    byte[] start = starts[random.nextInt(starts.length)].getBytes(StandardCharsets.US_ASCII);
    byte[] file = Arrays.copyOf(start, start.length + random.nextInt(600));
    for (int i = start.length; i < file.length; i++) {
      file[i] = (byte) (random.nextBoolean() ? 0 : random.nextInt(256));
    }
    assertThat(ContainerFuzzer.walk(file, random.nextInt(1000)))
        .isBetween(0L, Hifp.samples(Recording.MAX_HOURS * 3600));
  }

  @Property(tries = 200, seed = "5")
  void spansAgreeWithASetOfBits(@ForAll long seed) {
    Random random = new Random(seed);
    Spans[] spans = {new Spans(), new Spans()};
    BitSet[] bits = {new BitSet(), new BitSet()};
    for (int i = 0; i < 14; i++) {
      int from = random.nextInt(100);
      int to = from + random.nextInt(15);
      spans[i % 2].add(from, to);
      bits[i % 2].set(from, to);
    }
    int all = bits[0].cardinality();
    assertThat(spans[0].total()).isEqualTo(all);
    bits[0].andNot(bits[1]);
    BitSet rest = new BitSet();
    spans[0].minus(spans[1]).forEach((from, to) -> rest.set(from.intValue(), to.intValue()));
    assertThat(rest).isEqualTo(bits[0]);
    assertThat(spans[0].overlap(spans[1])).isEqualTo(all - rest.cardinality());
  }
}
