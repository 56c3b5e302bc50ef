package org.soundtoll.bench.search;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import org.soundtoll.search.index.NativeMemory;
import org.soundtoll.search.index.Windows;

/** Raw 512-byte fingerprints, bit 0 the top bit of byte 0. */
final class FingerprintFile {
  private static final ValueLayout.OfLong RAW =
      ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.BIG_ENDIAN);

  private FingerprintFile() {}

  /** The number of fingerprints in a file, which is refused unless it can be one of them. */
  static int count(Path file) throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
    long size = attributes.size();
    if (!attributes.isRegularFile()) {
      throw new IOException(file + ": not a regular file");
    }
    if (size == 0) {
      throw new IOException(file + ": the file is empty, and needs at least one fingerprint");
    }
    if (size % Windows.BYTES != 0) {
      throw new IOException(
          "%s: %d bytes are not a whole number of 512-byte fingerprints".formatted(file, size));
    }
    if (size / Windows.BYTES > Windows.MAX_COUNT) {
      throw new IOException(
          "%s: %d fingerprints are more than the limit of %d"
              .formatted(file, size / Windows.BYTES, Windows.MAX_COUNT));
    }
    return (int) (size / Windows.BYTES);
  }

  static Windows read(Path file, Arena arena) throws IOException {
    Windows windows = Windows.allocate(count(file), arena);
    MemorySegment memory = windows.memory();
    ByteBuffer chunk = ByteBuffer.allocateDirect(1 << 20);
    MemorySegment raw = MemorySegment.ofBuffer(chunk);
    try (FileChannel channel = FileChannel.open(file)) {
      for (long done = 0; done < memory.byteSize(); done += chunk.limit()) {
        chunk.clear().limit((int) Math.min(chunk.capacity(), memory.byteSize() - done));
        while (chunk.hasRemaining()) {
          if (channel.read(chunk) < 0) {
            throw new IOException(file + ": the file shrank while it was read");
          }
        }
        MemorySegment.copy(raw, RAW, 0, memory, NativeMemory.LONG, done, chunk.limit() / 8);
      }
    }
    return windows;
  }
}
