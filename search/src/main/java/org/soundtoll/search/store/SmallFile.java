package org.soundtoll.search.store;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The frame of a file that is no part of any commit, and is read whole: the magic, the version as
 * int32, the body, then CRC-32C. Numbers and text are as {@link DataOutputStream} writes them.
 *
 * @param magic 8 ASCII characters
 */
public record SmallFile(String magic, int version) {
  private static final int HEADER_BYTES = 12;

  /** Writes what lies between the header and the checksum. */
  public interface Body {
    void writeTo(DataOutputStream out) throws IOException;
  }

  public byte[] encode(Body body) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeBytes(magic);
    out.writeInt(version);
    body.writeTo(out);
    out.writeInt(SealedFile.checksum(MemorySegment.ofArray(bytes.toByteArray())));
    return bytes.toByteArray();
  }

  /** The body of an intact file, or null when there is no file. */
  public @Nullable DataInputStream read(Path file) throws IOException {
    byte[] bytes;
    try {
      bytes = Files.readAllBytes(file);
    } catch (NoSuchFileException e) {
      return null;
    }
    int end = bytes.length - Integer.BYTES;
    if (end < HEADER_BYTES
        || !magic.equals(new String(bytes, 0, magic.length(), StandardCharsets.US_ASCII))
        || ByteBuffer.wrap(bytes).getInt(end)
            != SealedFile.checksum(MemorySegment.ofArray(bytes).asSlice(0, end))) {
      throw new IOException(file + ": it is damaged");
    }
    SealedFile.requireVersion(file, ByteBuffer.wrap(bytes).getInt(magic.length()), version);
    return new DataInputStream(new ByteArrayInputStream(bytes, HEADER_BYTES, end - HEADER_BYTES));
  }
}
