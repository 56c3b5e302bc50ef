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
 * "STOLLMAN", int32 bytes of this copy, version int32, generation int64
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
  private static final int LENGTH_AT = 8;
  private static final int MIN_BYTES = 36;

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
    out.writeInt(0);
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
    int length = bytes.size() + Integer.BYTES;
    ByteBuffer file = ByteBuffer.allocate(2 * length).put(bytes.toByteArray());
    file.putInt(LENGTH_AT, length).putInt(checksum(file.array(), 0, length));
    return file.put(file.array(), 0, length).array();
  }

  private static int checksum(byte[] file, int start, int length) {
    return SealedFile.checksum(MemorySegment.ofArray(file).asSlice(start, length - Integer.BYTES));
  }

  /** Reads whichever copy is intact. */
  static Manifest decode(byte[] file, Path path) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(file);
    for (int start : new int[] {0, file.length / 2}) {
      int room = file.length - start;
      int length = room < MIN_BYTES ? 0 : bytes.getInt(start + LENGTH_AT);
      if (length >= MIN_BYTES
          && length <= room
          && bytes.getLong(start) == MAGIC
          && bytes.getInt(start + length - Integer.BYTES) == checksum(file, start, length)) {
        int version = start + LENGTH_AT + Integer.BYTES;
        return read(new DataInputStream(new ByteArrayInputStream(file, version, length)), path);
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
