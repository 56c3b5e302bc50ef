package org.soundtoll.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.soundtoll.fingerprint.AudioInput;
import org.soundtoll.fingerprint.UnreadableAudioException;
import org.soundtoll.fingerprint.block.Block;
import org.soundtoll.fingerprint.block.Bytes;
import org.soundtoll.fingerprint.mpeg.Framing;
import org.soundtoll.fingerprint.mpeg.SyncReader;

/** The MPEG conformance streams, against their reference PCM mixed to mono. */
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
    "M2L3_compl24, 0, 196 197 198 199 200 201 209 210 211",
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
    List<Block> blocks = blocks(name);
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

  @Test
  void freeFormatIsUnreadable() throws Exception {
    var file = Needs.shared("mp3-vectors/l3-he_free.bit");
    assertThatThrownBy(() -> Audio.open(file)).isInstanceOf(UnreadableAudioException.class);
  }

  private static List<Block> blocks(String name) throws Exception {
    byte[] file = Files.readAllBytes(Needs.shared("mp3-vectors/" + name + ".bit"));
    var reader =
        new SyncReader(new Bytes(AudioInput.of(new ByteArrayInputStream(file)), 0), Framing.MP3);
    List<Block> blocks = new ArrayList<>();
    for (Block block = reader.next(); block != null; block = reader.next()) {
      blocks.add(block);
    }
    return blocks;
  }
}
