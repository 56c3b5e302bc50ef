package org.soundtoll.protocol;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.soundtoll.protocol.WebDialogues.A;
import static org.soundtoll.protocol.WebDialogues.B;
import static org.soundtoll.protocol.WebDialogues.GET;
import static org.soundtoll.protocol.WebDialogues.download;
import static org.soundtoll.protocol.WebDialogues.ok;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CaptureFilesTest {
  private static final List<byte[]> FRAMES =
      download("", ok(A)).client(GET).server(ok(B)).frames(1400);

  @TempDir Path folder;

  /** Packet n is stamped n microseconds after the second, and 7 nanoseconds where those exist. */
  static String pcap(List<byte[]> frames, ByteOrder order, boolean nanoseconds, int second) {
    ByteBuffer file = ByteBuffer.allocate(size(frames)).order(order);
    file.putInt(nanoseconds ? 0xa1b23c4d : 0xa1b2c3d4).putShort((short) 2);
    file.putShort((short) 4).putLong(0).putInt(65_535).putInt(1);
    for (int n = 0; n < frames.size(); n++) {
      byte[] frame = frames.get(n);
      file.putInt(second).putInt(nanoseconds ? n * 1000 + 7 : n);
      file.putInt(frame.length).putInt(frame.length).put(frame);
    }
    return Bytes.text(file.array()).substring(0, file.position());
  }

  /** A section with an unused raw IP interface, an Ethernet one, and a block of an unknown type. */
  static String pcapng(List<byte[]> frames, ByteOrder order, boolean nanoseconds, int second) {
    ByteBuffer file = ByteBuffer.allocate(size(frames)).order(order);
    file.putInt(0x0a0d0d0a).putInt(28).putInt(0x1a2b3c4d).putShort((short) 1).putShort((short) 0);
    file.putLong(-1).putInt(28);
    file.putInt(1).putInt(20).putShort((short) 101).putShort((short) 0).putInt(0).putInt(20);
    file.putInt(1).putInt(32).putShort((short) 1).putShort((short) 0).putInt(0);
    file.putShort((short) 9)
        .putShort((short) 1)
        .put(new byte[] {(byte) (nanoseconds ? 9 : 6), 0, 0, 0});
    file.putInt(0).putInt(32).putInt(0xbad).putInt(12).putInt(12);
    for (int n = 0; n < frames.size(); n++) {
      byte[] frame = frames.get(n);
      long time = nanoseconds ? second * 1_000_000_000L + n * 1000 + 7 : second * 1_000_000L + n;
      int length = 32 + (frame.length + 3 & ~3);
      file.putInt(6).putInt(length).putInt(1).putInt((int) (time >> 32)).putInt((int) time);
      file.putInt(frame.length).putInt(frame.length).put(frame);
      file.put(new byte[-frame.length & 3]).putInt(length);
    }
    return Bytes.text(file.array()).substring(0, file.position());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15})
  void bothFormatsAreReadInEitherByteOrderAndUnitOfTimeGzippedOrNot(int form) throws IOException {
    ByteOrder order = (form & 1) == 0 ? BIG_ENDIAN : LITTLE_ENDIAN;
    boolean nanoseconds = (form & 2) != 0;
    String file =
        (form & 4) == 0
            ? pcap(FRAMES, order, nanoseconds, 99)
            : pcapng(FRAMES, order, nanoseconds, 99);
    Mirror mirror = new Mirror();

    assertThat(mirror.read(write("capture", (form & 8) == 0 ? file : Bytes.gzip(file)))).isTrue();
    assertThat(mirror.contents()).containsExactly(A, B);
    assertThat(mirror.objects().getFirst().transfer.start())
        .isEqualTo(Instant.ofEpochSecond(99, nanoseconds ? 4007 : 4000));
    assertThat(mirror.problems).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"1, 1400", "3, 1400", "1, 60000", "3, 60000"})
  void packetsThatStraddleTheReadersBlocksAreWhole(int loops, int segmentBytes) throws IOException {
    String body = Bytes.random(6 << 20, 1);
    Mirror mirror = new Mirror(Map.of("loops", loops));
    mirror.read(
        write("big", pcap(download("", ok(body)).frames(segmentBytes), BIG_ENDIAN, true, 1)));

    assertThat(mirror.contents()).map(body::equals).containsExactly(true);
  }

  @Test
  void aCaptureCutOffAnywhereYieldsWhatItHoldsAndAWarning() throws IOException {
    for (String file :
        List.of(pcap(FRAMES, BIG_ENDIAN, false, 1), pcapng(FRAMES, LITTLE_ENDIAN, false, 1))) {
      int afterFirstObject = file.indexOf(A) + A.length() + 8;
      for (int length = afterFirstObject; length < file.length(); length += 7) {
        Mirror mirror = new Mirror();

        assertThat(mirror.read(write("cut", file.substring(0, length)))).isTrue();
        assertThat(mirror.contents()).startsWith(A);
        assertThat(mirror.problems).allMatch(problem -> problem.message().contains("cut off"));
      }
    }
  }

  @Test
  void aCutOffGzipFileYieldsWhatItHolds() throws IOException {
    String zipped = Bytes.gzip(pcap(FRAMES, BIG_ENDIAN, false, 1));
    Mirror mirror = new Mirror();

    assertThat(mirror.read(write("cut.gz", zipped.substring(0, zipped.length() - 30)))).isTrue();
    assertThat(mirror.contents()).containsExactly(A, B);
    assertThat(mirror.problems)
        .singleElement()
        .asString()
        .contains("cut.gz: the capture is cut off");
  }

  @Test
  void anUnreadableFileIsNamedAndTheRestAreRead() throws IOException {
    String good = pcap(FRAMES, BIG_ENDIAN, false, 1);
    Mirror mirror = new Mirror();

    boolean allRead =
        mirror.read(
            folder.resolve("missing"),
            write("empty", ""),
            write("text", "not a capture at all"),
            write("damaged", good.substring(0, 32) + "\377".repeat(99)),
            write("good", good));

    assertThat(allRead).isFalse();
    assertThat(mirror.contents()).containsExactly(A, B);
    assertThat(mirror.problems)
        .map(problem -> problem.message().replace(folder + "/", ""))
        .containsExactly(
            "missing: no such file",
            "empty: the file is empty",
            "text: not a pcap or pcapng capture",
            "damaged: a packet claims to be 4294967295 bytes long");
  }

  @Test
  void aFlowGoesOnThroughAFoldersRotatedFilesInTheOrderOfTheirTimes() throws IOException {
    List<byte[]> frames = download("", ok(A + B)).frames(60);
    write("cap9", pcap(frames.subList(0, 8), BIG_ENDIAN, false, 1));
    write("cap10", pcapng(frames.subList(8, frames.size()), LITTLE_ENDIAN, true, 2));
    write("notes.txt", "Monday's captures");
    Mirror mirror = new Mirror();

    assertThat(mirror.read(folder)).isTrue();
    assertThat(mirror.contents()).containsExactly(A + B);
    assertThat(mirror.problems).singleElement().asString().contains("notes.txt: skipped");
  }

  @Test
  void theSameCaptureGivenTwiceIsReadTwice() throws IOException {
    Path file = write("open", pcap(FRAMES.subList(0, FRAMES.size() - 3), BIG_ENDIAN, false, 1));
    Mirror mirror = new Mirror();
    mirror.read(file, file);

    assertThat(mirror.contents()).containsExactly(A, B, A, B);
  }

  private Path write(String name, String content) throws IOException {
    return Files.write(folder.resolve(name), Bytes.of(content));
  }

  private static int size(List<byte[]> frames) {
    return 200 + frames.stream().mapToInt(frame -> frame.length + 40).sum();
  }
}
