package org.soundtoll.search.store;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.soundtoll.search.index.NativeMemory.CHAR;
import static org.soundtoll.search.index.NativeMemory.INT;
import static org.soundtoll.search.index.NativeMemory.LONG;

import java.lang.foreign.MemorySegment;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.Fingerprint;

/**
 * One track as it is stored. A record says its own length and checksum, so the tracks of a damaged
 * file can be found again without its tables.
 *
 * <pre>
 *  0  marker    "TRAK", or "TRAS" when it has shifted streams
 *  4  checksum  int32, of what follows up to the shifted streams
 *  8  words     int32
 * 12  lengths   int16 x 2, of the id and the digest
 * 16  bits      int64 x words
 *     sounding  int64 x ceil(words / 64)
 *     id, digest, in UTF-8; zeros up to a multiple of 8 bytes
 *     shifted   int64 x words for each of {@link Fingerprint#SHIFTS}, then their checksum as int64
 * </pre>
 *
 * @param bytes exactly the record, valid as long as the memory that it lies in
 */
public record TrackRecord(MemorySegment bytes) {
  public static final int MAX_TEXT_BYTES = 4096;

  /** A little over four days of audio. */
  public static final int MAX_WORDS = 1 << 23;

  private static final int MARKER = 0x4B415254;
  private static final int SHIFTED_MARKER = 0x53415254;
  private static final int BITS = 16;

  /** Encodes a track on the heap. */
  public static TrackRecord of(String id, String digest, Fingerprint fingerprint) {
    byte[] idBytes = id.getBytes(UTF_8);
    byte[] digestBytes = digest.getBytes(UTF_8);
    int words = fingerprint.words().length;
    if (id.isEmpty() || Math.max(idBytes.length, digestBytes.length) > MAX_TEXT_BYTES) {
      throw new IllegalArgumentException(
          "a track's id must have 1 to " + MAX_TEXT_BYTES + " bytes, and its digest no more");
    }
    if (words > MAX_WORDS) {
      throw new IllegalArgumentException("track " + id + " is longer than the limit of 4 days");
    }
    MemorySegment bytes =
        MemorySegment.ofArray(new byte[(int) size(words, idBytes.length + digestBytes.length)]);
    bytes.set(INT, 0, MARKER);
    bytes.set(INT, 8, words);
    bytes.set(CHAR, 12, (char) idBytes.length);
    bytes.set(CHAR, 14, (char) digestBytes.length);
    long[] sounding = fingerprint.sounding();
    long text = textOffset(words);
    MemorySegment.copy(fingerprint.words(), 0, bytes, LONG, BITS, words);
    MemorySegment.copy(sounding, 0, bytes, LONG, BITS + 8L * words, sounding.length);
    MemorySegment.copy(idBytes, 0, bytes, JAVA_BYTE, text, idBytes.length);
    MemorySegment.copy(digestBytes, 0, bytes, JAVA_BYTE, text + idBytes.length, digestBytes.length);
    bytes.set(INT, 4, SealedFile.checksum(bytes.asSlice(8)));
    TrackRecord record = new TrackRecord(bytes);
    return fingerprint.shifted().isEmpty() ? record : record.withShifted(fingerprint.shifted());
  }

  /** This record, followed by a stream for each of {@link Fingerprint#SHIFTS}. */
  private TrackRecord withShifted(List<long[]> streams) {
    if (streams.size() != Fingerprint.SHIFTS.size()
        || streams.stream().anyMatch(s -> s.length != words())) {
      throw new IllegalArgumentException(
          "track "
              + id()
              + " needs "
              + Fingerprint.SHIFTS.size()
              + " shifted streams as long as its own");
    }
    long core = coreBytes();
    MemorySegment whole = MemorySegment.ofArray(new byte[(int) (core + shiftedBytes(words()))]);
    whole.copyFrom(bytes.asSlice(0, core)).set(INT, 0, SHIFTED_MARKER);
    long end = core;
    for (long[] stream : streams) {
      MemorySegment.copy(stream, 0, whole, LONG, end, stream.length);
      end += 8L * stream.length;
    }
    whole.set(LONG, end, SealedFile.checksum(whole.asSlice(core, end - core)));
    return new TrackRecord(whole);
  }

  /** All that recognition needs of this record, on the heap if that is less than all of it. */
  public TrackRecord withoutShifted() {
    if (streams() == 1) {
      return this;
    }
    MemorySegment core = MemorySegment.ofArray(bytes.asSlice(0, coreBytes()).toArray(JAVA_BYTE));
    core.set(INT, 0, MARKER);
    return new TrackRecord(core);
  }

  /** The record that starts at an offset, or null when none does. Its checksum is not tested. */
  static @Nullable TrackRecord at(MemorySegment file, long offset) {
    if (offset < 0 || offset > file.byteSize() - BITS) {
      return null;
    }
    int marker = file.get(INT, offset);
    if (marker != MARKER && marker != SHIFTED_MARKER) {
      return null;
    }
    int words = file.get(INT, offset + 8);
    long size = size(words, file.get(CHAR, offset + 12) + file.get(CHAR, offset + 14));
    size += marker == MARKER ? 0 : shiftedBytes(words);
    return words < 0 || words > MAX_WORDS || size > file.byteSize() - offset
        ? null
        : new TrackRecord(file.asSlice(offset, size));
  }

  private static long textOffset(int words) {
    return BITS + 8L * words + 8 * ((words + 63L) / 64);
  }

  private static long size(int words, int textBytes) {
    return (textOffset(words) + textBytes + 7) & ~7L;
  }

  private static long shiftedBytes(int words) {
    return 8L * words * Fingerprint.SHIFTS.size() + 8;
  }

  private long coreBytes() {
    return size(words(), bytes.get(CHAR, 12) + bytes.get(CHAR, 14));
  }

  /** The number of bit streams: the track's own, then any shifted ones. */
  public int streams() {
    return bytes.get(INT, 0) == MARKER ? 1 : 1 + Fingerprint.SHIFTS.size();
  }

  /** The words of a stream, in place. */
  public MemorySegment stream(int number) {
    long length = 8L * words();
    return bytes.asSlice(number == 0 ? BITS : coreBytes() + (number - 1) * length, length);
  }

  public int checksum() {
    return bytes.get(INT, 4);
  }

  /** Tests all but the shifted streams, which recognition leaves on the disk. */
  public boolean isIntact() {
    return checksum() == SealedFile.checksum(bytes.asSlice(8, coreBytes() - 8));
  }

  /** Tests every byte. */
  public boolean isWhollyIntact() {
    long core = coreBytes();
    long end = bytes.byteSize() - 8;
    return isIntact()
        && (streams() == 1
            || bytes.get(LONG, end) == SealedFile.checksum(bytes.asSlice(core, end - core)));
  }

  public int words() {
    return bytes.get(INT, 8);
  }

  public String id() {
    return text(0, bytes.get(CHAR, 12));
  }

  public String digest() {
    return text(bytes.get(CHAR, 12), bytes.get(CHAR, 14));
  }

  private String text(int skip, int length) {
    return new String(bytes.asSlice(textOffset(words()) + skip, length).toArray(JAVA_BYTE), UTF_8);
  }

  /** The 64 bits from a bit on, all of which must lie in the track. */
  public long bitsAt(int bit) {
    long offset = BITS + 8L * (bit >>> 6);
    return bytes.get(LONG, offset) << bit | bytes.get(LONG, offset + 8) >>> 1 >>> ~bit;
  }

  /** Whether a word, which must lie in the track, is more than silence. */
  public boolean isSounding(int word) {
    return bytes.get(LONG, BITS + 8L * words() + 8L * (word >>> 6)) << word < 0;
  }

  /** A copy on the heap, without the shifted streams. */
  public Fingerprint fingerprint() {
    long bitBytes = 8L * words();
    return new Fingerprint(
        bytes.asSlice(BITS, bitBytes).toArray(LONG),
        bytes.asSlice(BITS + bitBytes, 8 * ((words() + 63L) / 64)).toArray(LONG));
  }
}
