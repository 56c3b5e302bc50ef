package org.soundtoll.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.soundtoll.fingerprint.AudioFormat;
import org.soundtoll.fingerprint.AudioInput;
import org.soundtoll.fingerprint.MemoryBudget;
import org.soundtoll.fingerprint.Recording;
import org.soundtoll.fingerprint.Tags;
import org.soundtoll.fingerprint.UnreadableAudioException;
import org.soundtoll.search.Catalog;
import org.soundtoll.search.Recognition;
import org.soundtoll.search.Recognizer;
import org.soundtoll.search.SearchOptions;

/** Real music through real encoders, in every container: whole, with losses, and damaged. */
class FormatsTest {
  /** A file's name, then FFmpeg's options for it. */
  static final List<String> FORMATS =
      List.of(
          "cbr.mp3 -b:a 128k",
          "vbr.mp3 -q:a 4",
          "mpeg2.mp3 -ar 22050 -b:a 32k",
          "mpeg25.mp3 -ar 11025 -ac 1 -b:a 32k",
          "layer2.mp2 -b:a 192k",
          "8bit.wav -ar 8000 -c:a pcm_u8",
          "float.wav -ar 192000 -ac 1 -c:a pcm_f32le",
          "surround.wav -ac 6 -ar 48000 -c:a pcm_s24le",
          "mulaw.wav -ar 16000 -c:a pcm_mulaw",
          "32bit.aiff -c:a pcm_s32be",
          "24bit.flac -ar 96000 -sample_fmt s32",
          "surround.flac -ac 6",
          "vorbis.ogg -c:a libvorbis",
          "flac.oga -c:a flac",
          "low.opus -b:a 48k",
          "surround.opus -ac 6",
          "last.m4a -aac_coder fast",
          "first.m4a -aac_coder fast -ar 48000 -movflags +faststart",
          "fragments.m4a -aac_coder fast -frag_duration 2000000 -movflags +empty_moov",
          "alac.m4a -c:a alac",
          "adts.aac -aac_coder fast -ar 32000");

  private static final String TRACK = Songs.NAMES.getFirst();

  @TempDir static Path folder;
  private static Catalog catalog;

  @BeforeAll
  static void catalogue() throws Exception {
    Path master = encode("master.wav -ac 2");
    catalog = Catalog.open(folder.resolve("catalog"), SearchOptions.defaults());
    var writer = catalog.writer();
    try (Recording recording = Audio.open(master)) {
      writer.put(TRACK, "", recording.fingerprint());
    }
    writer.commit();
  }

  @AfterAll
  static void close() {
    if (catalog != null) {
      catalog.close();
    }
  }

  private static Path encode(String format) throws Exception {
    String[] parts = format.split(" ", 2);
    Path file = folder.resolve(parts[0]);
    String tags = " -metadata title=Überfall -metadata artist=楽団 ";
    return Files.exists(file)
        ? file
        : Audio.ffmpeg(file, "-t 20" + tags + parts[1], Songs.master(TRACK));
  }

  private static Recognition recognize(AudioInput input) throws Exception {
    MemoryBudget budget = MemoryBudget.unlimited();
    try (Recording recording = Recording.open(input, budget)) {
      return new Recognizer(catalog).recognize(recording).getFirst();
    } finally {
      assertThat(budget.usedBytes()).as("memory not given back").isZero();
    }
  }

  @ParameterizedTest
  @FieldSource("FORMATS")
  void isSniffedAndNamed(String format) throws Exception {
    byte[] file = Files.readAllBytes(encode(format));
    assertThat(AudioFormat.mayBeAudio(file, AudioFormat.SNIFF_BYTES)).isTrue();
    assertThat(delivered(new Lossy(file, Integer.MAX_VALUE))).isGreaterThan(0.95);
  }

  @ParameterizedTest
  @FieldSource("FORMATS")
  void isNamedThroughTheMirrorsLossesWhichDoNotCountAgainstDelivery(String format)
      throws Exception {
    byte[] file = Files.readAllBytes(encode(format));
    assertThat(delivered(new Lossy(file, file.length * 2 / 9))).isGreaterThan(0.85);
  }

  @ParameterizedTest
  @FieldSource("FORMATS")
  @Timeout(value = 2, unit = TimeUnit.MINUTES)
  void damageEndsInAResultOrInUnreadable(String format) throws Exception {
    byte[] whole = Files.readAllBytes(encode(format));
    for (int seed = 0; seed < 12; seed++) {
      Random random = new Random(seed);
      byte[] file = Arrays.copyOf(whole, seed % 3 == 0 ? 1 + random.nextInt(30_000) : whole.length);
      for (int hit = 0; hit < 6; hit++) {
        // Headers and indexes lie at the two ends.
        int depth = random.nextInt(Math.min(file.length, seed % 2 == 0 ? 120 : 4000));
        int at = hit % 3 == 0 ? file.length - 1 - depth : depth;
        Arrays.fill(file, at, Math.min(file.length, at + 3), (byte) (hit % 2 == 0 ? 0xff : seed));
      }
      try {
        assertThat(recognize(new Lossy(file, Integer.MAX_VALUE))).isNotNull();
      } catch (UnreadableAudioException e) {
        assertThat(e.getMessage()).isNotBlank();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cd.flac -ac 2",
        "video.flac -ar 48000 -sample_fmt s32",
        "cd.wav -ac 2",
        "cd.aiff -ac 2",
        "low.opus -b:a 48k",
        "offset.opus -output_ts_offset 0.007",
        "mono.opus -ac 1 -frame_duration 60"
      })
  void aUsualFileIsNamedThoughTheMirrorLosesItsHeader(String format) throws Exception {
    byte[] file = Files.readAllBytes(encode(format));
    for (int lost : new int[] {1000, 1001, 1002, 1003}) {
      assertThat(delivered(new Lossy(file, 0, Integer.MAX_VALUE, lost))).isGreaterThan(0.9);
    }
    // A quiet opening need not look like sound, so the daemon looks on.
    int step = AudioFormat.SNIFF_BYTES;
    assertThat(IntStream.range(1, Math.min(50, file.length / step)))
        .map(piece -> Arrays.copyOfRange(file, piece * step, (piece + 1) * step))
        .anyMatch(piece -> AudioFormat.mayBeAudioBehindGap(piece, step));
  }

  @ParameterizedTest
  @ValueSource(strings = {"cd.flac -ac 2", "video.flac -ar 48000 -sample_fmt s32"})
  void aUsualFlacFileIsNamedThroughASecondLossAndKnownFromItsMiddle(String format)
      throws Exception {
    byte[] file = Files.readAllBytes(encode(format));
    assertThat(delivered(new Lossy(file, 0, file.length / 2, Lossy.PACKET))).isGreaterThan(0.9);
    byte[] middle = Arrays.copyOfRange(file, 100_000, 150_000);
    assertThat(AudioFormat.mayBeAudioBehindGap(middle, middle.length)).isTrue();
  }

  @Test
  void vorbisWithoutItsHeaderIsNotTakenForOpus() throws Exception {
    byte[] file = Files.readAllBytes(encode("vorbis.ogg -c:a libvorbis"));
    assertThatThrownBy(() -> recognize(new Lossy(file, 0, Integer.MAX_VALUE, 1000)))
        .hasMessageContaining("no header");
  }

  @ParameterizedTest
  @CsvSource({"flac.oga -c:a flac, 60000", "high.ogg -c:a libvorbis -q:a 9, 30000"})
  void anOggFileIsNamedThoughNoPageIsWhole(String format, int spacing) throws Exception {
    byte[] file = Files.readAllBytes(encode(format));
    assertThat(delivered(new Lossy(file, 20_000, spacing, Lossy.PACKET))).isGreaterThan(0.9);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "last.m4a -aac_coder fast",
        "first.m4a -aac_coder fast -ar 48000 -movflags +faststart"
      })
  void anMp4IsNamedThoughTheMirrorLosesSizesFromItsIndex(String format) throws Exception {
    byte[] file = Files.readAllBytes(encode(format));
    int sizes = new String(file, StandardCharsets.ISO_8859_1).indexOf("stsz");
    for (int at = sizes + 100; at < sizes + 104; at++) {
      assertThat(delivered(new Lossy(file, at, Integer.MAX_VALUE, 700))).isGreaterThan(0.9);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "vorbis.ogg -c:a libvorbis, OggS, 0",
    "dash.m4a -aac_coder fast -frag_duration 2000000 -movflags +empty_moov+default_base_moof, moof, -4"
  })
  void whatAPlayerSkipsWithNoGapIsNotDelivered(String format, String mark, int shift)
      throws Exception {
    String file = Files.readString(encode(format), StandardCharsets.ISO_8859_1);
    int from = file.indexOf(mark, file.length() * 35 / 100) + shift;
    int to = file.indexOf(mark, file.length() * 65 / 100) + shift;
    byte[] rest =
        (file.substring(0, from) + file.substring(to)).getBytes(StandardCharsets.ISO_8859_1);
    assertThat(delivered(new Lossy(rest, Integer.MAX_VALUE))).isBetween(0.55, 0.8);
  }

  private static double delivered(AudioInput input) throws Exception {
    Recognition result = recognize(input);
    assertThat(result).isInstanceOf(Recognition.Match.class);
    return ((Recognition.Match) result).evidence().deliveredShare();
  }

  @Test
  void aStudioFileThatLeavesLittleToLookBackOnIsNamed() throws Exception {
    byte[] file = Files.readAllBytes(encode("studio.wav -ar 192000 -ac 6 -c:a pcm_s32le"));
    assertThat(recognize(new Lossy(file, Integer.MAX_VALUE))).isInstanceOf(Recognition.Match.class);
  }

  @Test
  void tagsAreRead() throws Exception {
    for (String format : FORMATS) {
      if (format.matches("(cbr|24bit|vorbis|low|last|first)\\..*")) {
        try (Recording recording = Audio.open(encode(format))) {
          assertThat(Tags.read(encode(format), recording.format()))
              .as(format)
              .isEqualTo(new Tags("Überfall", "楽団", null, null));
        }
      }
    }
  }

  @Test
  void anMp3DecodesTheSameFromAnyPlaceAsStraightThrough() throws Exception {
    for (String format : FORMATS.subList(0, 4)) {
      float[] straight;
      try (Recording recording = Audio.open(encode(format))) {
        straight = recording.pcm(0, 800_000);
      }
      Random random = new Random(1);
      try (Recording recording = Audio.open(encode(format))) {
        for (int i = 0; i < 20; i++) {
          int at = random.nextInt(790_000);
          float[] part = recording.pcm(at, 5000);
          for (int j = 0; j < part.length; j++) {
            if (!(Math.abs(part[j] - straight[at + j]) < 0.1)) {
              throw new AssertionError(format + " differs at sample " + (at + j));
            }
          }
        }
      }
    }
  }

  @Test
  void aDecoderThatIsKilledIsReplaced() throws Exception {
    byte[] file = Files.readAllBytes(encode("vorbis.ogg -c:a libvorbis"));
    recognize(new Lossy(file, Integer.MAX_VALUE));
    List<ProcessHandle> decoders =
        ProcessHandle.current()
            .children()
            .filter(child -> child.info().command().orElse("").endsWith("/java"))
            .toList();
    assertThat(decoders).isNotEmpty();
    for (ProcessHandle decoder : decoders) {
      assertThat(Files.readString(Path.of("/proc/" + decoder.pid() + "/status")))
          .contains("Seccomp:\t2");
      decoder.destroyForcibly();
      decoder.onExit().join();
    }
    assertThat(recognize(new Lossy(file, Integer.MAX_VALUE))).isInstanceOf(Recognition.Match.class);
  }

  @Test
  void anUnsupportedCodecIsUnreadableWithItsReason() throws Exception {
    assertThatThrownBy(() -> Audio.open(encode("adpcm.wav -c:a adpcm_ms")))
        .hasMessageContaining("WAV encoding 0x2");
    assertThatThrownBy(() -> Audio.open(encode("ac3.mp4 -c:a ac3")))
        .hasMessageContaining("not AAC");
  }

  /** A file in packets, of which one is lost in every so many bytes. */
  private static final class Lossy implements AudioInput {
    private static final int PACKET = 1448;
    private final ByteBuffer file;
    private final int spacing;
    private final int lostBytes;
    private long nextLoss;

    Lossy(byte[] file, int spacing) {
      this(file, spacing, spacing, PACKET);
    }

    Lossy(byte[] file, int firstLoss, int spacing, int lostBytes) {
      this.lostBytes = lostBytes;
      this.file = ByteBuffer.wrap(file);
      this.spacing = spacing;
      nextLoss = firstLoss;
    }

    @Override
    public int read(byte[] into, int offset, int length) {
      int count =
          (int)
              Math.min(
                  Math.min(length, PACKET), Math.min(nextLoss, file.limit()) - file.position());
      if (!file.hasRemaining()) {
        return -1;
      }
      file.get(into, offset, count);
      return count;
    }

    @Override
    public Gap takeGap() {
      int length = Math.min(lostBytes, file.remaining());
      file.position(file.position() + length);
      nextLoss += spacing;
      return new Gap(length, true);
    }
  }
}
