package org.soundtoll.search.store;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.soundtoll.search.index.NativeMemory.INT;
import static org.soundtoll.search.index.NativeMemory.LONG;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/**
 * A file that is written once. All numbers are little-endian, and checksums are CRC-32C.
 *
 * <pre>
 *   0  magic     8 ASCII bytes
 *   8  version   int32
 *  12  checksum  int32, of everything after the header
 *  16  length    int64, of the whole file
 *  24  fields    int64 x 12, which the kind of file defines
 * 124  checksum  int32, of the header up to here
 * </pre>
 *
 * @param path for messages
 * @param bytes the whole file
 */
record SealedFile(Path path, MemorySegment bytes) {
  static final int HEADER_BYTES = 128;

  private static final int VERSION = 1;
  private static final int FIELDS = 24;
  private static final int HEADER_CHECKSUM = HEADER_BYTES - 4;

  enum Kind {
    TRACKS("STOLLTRK"),
    INDEX("STOLLIDX");

    private final MemorySegment magic;

    Kind(String magic) {
      this.magic = MemorySegment.ofArray(magic.getBytes(StandardCharsets.US_ASCII));
    }
  }

  static MemorySegment header(Kind kind, MemorySegment file, long... fields) {
    MemorySegment header = MemorySegment.ofArray(new byte[HEADER_BYTES]).copyFrom(kind.magic);
    header.set(INT, 8, VERSION);
    header.set(INT, 12, checksum(file.asSlice(HEADER_BYTES)));
    header.set(LONG, 16, file.byteSize());
    MemorySegment.copy(fields, 0, header, LONG, FIELDS, fields.length);
    header.set(INT, HEADER_CHECKSUM, checksum(header.asSlice(0, HEADER_CHECKSUM)));
    return header;
  }

  /** Maps a file and checks its header, but not its body. */
  static SealedFile open(Path path, Kind kind, Arena arena) throws IOException {
    MemorySegment bytes = map(path, arena);
    if (bytes.byteSize() < HEADER_BYTES
        || bytes.asSlice(0, 8).mismatch(kind.magic) >= 0
        || bytes.get(INT, HEADER_CHECKSUM) != checksum(bytes.asSlice(0, HEADER_CHECKSUM))) {
      throw new DamagedFileException(path, "its header is damaged");
    }
    requireVersion(path, bytes.get(INT, 8), VERSION);
    if (bytes.get(LONG, 16) != bytes.byteSize()) {
      throw new DamagedFileException(
          path, "it has " + bytes.byteSize() + " bytes, and should have " + bytes.get(LONG, 16));
    }
    return new SealedFile(path, bytes);
  }

  static MemorySegment map(Path path, Arena arena) throws IOException {
    try (FileChannel channel = FileChannel.open(path)) {
      return channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), arena);
    } catch (NoSuchFileException e) {
      throw new DamagedFileException(path, "it is missing");
    }
  }

  static void requireVersion(Path path, int found, int known) throws IOException {
    if (found != known) {
      throw new IOException(
          "%s has format version %d, and this Soundtoll reads version %d. Upgrade Soundtoll."
              .formatted(path, found, known));
    }
  }

  static int checksum(MemorySegment bytes) {
    CRC32C crc = new CRC32C();
    // A checksum cannot read the memory of a shared arena in place.
    byte[] chunk = new byte[(int) Math.min(bytes.byteSize(), 1 << 16)];
    for (long done = 0; done < bytes.byteSize(); done += chunk.length) {
      int size = (int) Math.min(chunk.length, bytes.byteSize() - done);
      MemorySegment.copy(bytes, JAVA_BYTE, done, chunk, 0, size);
      crc.update(chunk, 0, size);
    }
    return (int) crc.getValue();
  }

  long field(int number) {
    return bytes.get(LONG, FIELDS + 8L * number);
  }

  int storedChecksum() {
    return bytes.get(INT, 12);
  }

  /** Reads the whole body. */
  void verify() throws DamagedFileException {
    int actual = checksum(bytes.asSlice(HEADER_BYTES));
    if (actual != storedChecksum()) {
      throw new DamagedFileException(
          path, "its checksum is %08x, and should be %08x".formatted(actual, storedChecksum()));
    }
  }
}
