package org.soundtoll.fingerprint;

import java.io.IOException;
import java.nio.ByteBuffer;

/** Jazzer's target, which {@code scripts/fuzz-audio} runs. */
public final class ContainerFuzzer {
  private ContainerFuzzer() {}

  /** A file of odd length has a gap, where its last byte says. */
  public static void fuzzerTestOneInput(byte[] file) throws IOException {
    boolean lossy = file.length % 2 == 1;
    walk(file, lossy ? (file[file.length - 1] & 0xff) * file.length / 256 : -1);
  }

  /** Reads the container through, decodes what Java decodes, and returns the length. */
  static long walk(byte[] file, int gapAt) throws IOException {
    AudioFormat.mayBeAudioBehindGap(file, Math.min(file.length, AudioFormat.SNIFF_BYTES));
    MemoryBudget budget = new MemoryBudget(64 << 20);
    try (Recording recording = Recording.open(new WithGap(file, gapAt), budget)) {
      switch (recording.format()) {
        case MP3, WAV, AIFF -> recording.pcm(recording.nextAtHand(0) + 1200, 3000);
        default -> {}
      }
      recording.reach(Long.MAX_VALUE);
      return recording.length();
    } catch (UnreadableAudioException e) {
      return 0;
    } finally {
      if (budget.usedBytes() != 0) {
        throw new AssertionError(budget.usedBytes() + " bytes were not given back");
      }
    }
  }

  private static final class WithGap implements AudioInput {
    private final ByteBuffer file;

    WithGap(byte[] bytes, int gapAt) {
      file = ByteBuffer.wrap(bytes, 0, gapAt < 0 ? bytes.length : Math.min(gapAt, bytes.length));
    }

    @Override
    public int read(byte[] into, int offset, int length) {
      int count = Math.min(length, file.remaining());
      file.get(into, offset, count);
      return file.position() == file.capacity() && count == 0 ? -1 : count;
    }

    @Override
    public Gap takeGap() {
      int length = Math.min(100, file.capacity() - file.position());
      file.limit(file.capacity()).position(file.position() + length);
      return new Gap(length, length % 2 == 0);
    }
  }
}
