package org.soundtoll.search.store;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * One commit: which segments are the catalogue. Its file holds the following twice, since removals
 * are recorded nowhere else. Numbers are big-endian, and text is as {@link DataOutputStream} writes
 * it.
 *
 * <pre>
 * "STOLLMAN", version int32, generation int64
 * int32 segments, each: track file, index file, int32 tracks, int32 n, n bytes of removal flags
 * int32 preferred ids, each as text
 * CRC-32C int32
 * </pre>
 *
 * @param generation rises with every commit
 */
record Manifest(long generation, List<Entry> entries, Set<String> preferred) {
  static final Manifest EMPTY = new Manifest(0, List.of(), Set.of());

  private static final long MAGIC = 0x53544F4C4C4D414EL;
  private static final int VERSION = 1;
  private static final int MIN_BYTES = 32;

  record Entry(String trackFile, String indexFile, int tracks, BitSet removed) {
    Entry withRemoved(BitSet numbers) {
      return new Entry(trackFile, indexFile, tracks, numbers);
    }

    int liveTracks() {
      return tracks - removed.cardinality();
    }
  }

  Manifest next(List<Entry> nextEntries, Set<String> nextPreferred) {
    return new Manifest(generation + 1, List.copyOf(nextEntries), Set.copyOf(nextPreferred));
  }

  byte[] encode() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeLong(MAGIC);
    out.writeInt(VERSION);
    out.writeLong(generation);
    out.writeInt(entries.size());
    for (Entry entry : entries) {
      out.writeUTF(entry.trackFile);
      out.writeUTF(entry.indexFile);
      out.writeInt(entry.tracks);
      byte[] removed = entry.removed.toByteArray();
      out.writeInt(removed.length);
      out.write(removed);
    }
    out.writeInt(preferred.size());
    for (String id : new TreeSet<>(preferred)) {
      out.writeUTF(id);
    }
    out.writeInt(SealedFile.checksum(MemorySegment.ofArray(bytes.toByteArray())));
    out.write(bytes.toByteArray());
    return bytes.toByteArray();
  }

  /** Reads whichever copy is intact. */
  static Manifest decode(byte[] file, Path path) throws IOException {
    int half = file.length / 2;
    for (int start : new int[] {0, half}) {
      byte[] copy = Arrays.copyOfRange(file, start, start + half);
      if (half >= MIN_BYTES
          && ByteBuffer.wrap(copy).getLong() == MAGIC
          && ByteBuffer.wrap(copy).getInt(half - 4)
              == SealedFile.checksum(MemorySegment.ofArray(copy).asSlice(0, half - 4))) {
        return read(new DataInputStream(new ByteArrayInputStream(copy, 8, half - 8)), path);
      }
    }
    throw new DamagedFileException(path, "both of its copies are damaged");
  }

  private static Manifest read(DataInputStream in, Path path) throws IOException {
    SealedFile.requireVersion(path, in.readInt(), VERSION);
    long generation = in.readLong();
    List<Entry> entries = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      entries.add(
          new Entry(
              in.readUTF(),
              in.readUTF(),
              in.readInt(),
              BitSet.valueOf(in.readNBytes(in.readInt()))));
    }
    Set<String> preferred = new HashSet<>();
    for (int left = in.readInt(); left > 0; left--) {
      preferred.add(in.readUTF());
    }
    return new Manifest(generation, List.copyOf(entries), Set.copyOf(preferred));
  }
}
