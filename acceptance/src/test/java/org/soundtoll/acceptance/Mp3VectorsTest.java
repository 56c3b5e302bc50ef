package org.soundtoll.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.soundtoll.fingerprint.AudioInput;
import org.soundtoll.fingerprint.UnreadableAudioException;
import org.soundtoll.fingerprint.block.Block;
import org.soundtoll.fingerprint.block.Bytes;
import org.soundtoll.fingerprint.block.Codec;
import org.soundtoll.fingerprint.mpeg.Framing;
import org.soundtoll.fingerprint.mpeg.SyncReader;

/** The MPEG conformance streams against their reference PCM, and LAME's files against mpg123. */
class Mp3VectorsTest {
  /**
   * Each stream, how many first blocks its reference leaves out, and the blocks that are known to
   * differ. docs/recognition.md says why.
   */
  @ParameterizedTest
  @CsvSource({
    "M2L3_bitrate_16_all, 0, ''",
    "M2L3_bitrate_22_all, 0, ''",
    "M2L3_bitrate_24_all, 0, ''",
    "M2L3_compl24, 0, ''",
    "M2L3_noise, 0, ''",
    "l3-compl, 0, ''",
    "l3-he_32khz, 0, ''",
    "l3-he_44khz, 0, ''",
    "l3-he_48khz, 0, ''",
    "l3-he_mode, 0, 10 110",
    "l3-hecommon, 0, ''",
    "l3-si, 0, ''",
    "l3-si_block, 0, ''",
    "l3-si_huff, 0, ''",
    "l3-sin1k0db, 2, 2"
  })
  void decodesToWithinTwoStepsOfTheReference(String name, int leftOut, String known)
      throws Exception {
    List<Block> blocks = blocks(Needs.shared("mp3-vectors/" + name + ".bit"));
    List<float[]> decoded = blocks.getFirst().stream().codec().decode(blocks, 0);
    ShortBuffer reference =
        ByteBuffer.wrap(Files.readAllBytes(Needs.shared("mp3-vectors/" + name + ".pcm")))
            .order(ByteOrder.LITTLE_ENDIAN)
            .asShortBuffer();
    List<String> differing = new ArrayList<>();
    for (int i = leftOut; i < blocks.size() && reference.hasRemaining(); i++) {
      boolean mono = (blocks.get(i).data()[3] & 0xc0) == 0xc0;
      double worst = 0;
      for (int at = 0; at < blocks.get(i).samples(); at++) {
        int left = reference.get();
        int right = mono ? left : reference.get();
        if (!mono && Math.max(Math.abs(left), Math.abs(right)) >= Short.MAX_VALUE) {
          // The reference clips each channel, and we never see the channels apart.
          continue;
        }
        double expected = (left + right) / 2.0;
        float actual = decoded.get(i).length == 0 ? 0 : decoded.get(i)[at];
        worst = Math.max(worst, Math.abs(actual - expected));
      }
      if (worst > 2) {
        differing.add(Integer.toString(i));
      }
    }
    assertThat(reference.remaining()).isZero();
    assertThat(String.join(" ", differing)).isEqualTo(known);
  }

  @ParameterizedTest
  @CsvSource({
    "8, -b 24 -m j",
    "11.025, -b 32 -m s",
    "12, -b 16 -m m",
    "16, -b 48 -m f",
    "22.05, -V 5",
    "24, -b 64 -m d",
    "32, -b 96 -p",
    "44.1, -b 128",
    "48, -b 320 -m s"
  })
  void lamesFilesDecodeAsInMpg123FromAnyBlockOn(String kilohertz, String options, @TempDir Path dir)
      throws Exception {
    Needs.tools("lame", "mpg123");
    Path mp3 = dir.resolve("song.mp3");
    Path raw = dir.resolve("song.raw");
    List<Object> words = List.of("--resample", kilohertz, List.of(options.split(" ")));
    Run.tool("lame", "--quiet", "-t", "--scale", 0.5, words, Songs.master("wesnoth--battle"), mp3);
    Run.tool("mpg123", "-q", "--no-gapless", "--stereo", "-e", "f32", "-O", raw, mp3);
    FloatBuffer reference =
        ByteBuffer.wrap(Files.readAllBytes(raw)).order(ByteOrder.nativeOrder()).asFloatBuffer();

    List<Block> blocks = blocks(mp3);
    Codec codec = blocks.getFirst().stream().codec();
    Random random = new Random(1);
    double worst = 0;
    for (int round = 0; round < 100; round++) {
      int from = random.nextInt(blocks.size() - 10);
      reference.position(2 * (int) blocks.get(from).start());
      for (float[] samples : codec.decode(blocks.subList(0, from + 10), from)) {
        assertThat(samples).isNotEmpty();
        for (float sample : samples) {
          worst = Math.max(worst, Math.abs(sample - 16_384 * (reference.get() + reference.get())));
        }
      }
    }
    assertThat(worst).isLessThan(0.1);
  }

  @Test
  void freeFormatIsUnreadable() throws Exception {
    var file = Needs.shared("mp3-vectors/l3-he_free.bit");
    assertThatThrownBy(() -> Audio.open(file)).isInstanceOf(UnreadableAudioException.class);
  }

  private static List<Block> blocks(Path mp3) throws Exception {
    byte[] file = Files.readAllBytes(mp3);
    var reader =
        new SyncReader(new Bytes(AudioInput.of(new ByteArrayInputStream(file)), 0), Framing.MP3);
    List<Block> blocks = new ArrayList<>();
    for (Block block = reader.next(); block != null; block = reader.next()) {
      blocks.add(block);
    }
    return blocks;
  }
}
