package org.soundtoll.search.store;

import static org.soundtoll.search.index.NativeMemory.INT;
import static org.soundtoll.search.index.NativeMemory.LONG;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * A segment's tracks: the part of a catalogue that cannot be derived from anything else.
 *
 * <pre>
 * header   fields: tracks, offset of the tables, slots
 * records  one {@link TrackRecord} for each track
 * offsets  int64 x tracks
 * slots    int32 x slots: a track's number plus one, by FNV-1a of its id, probed linearly
 * </pre>
 */
public final class TrackFile {
  private final SealedFile file;
  private final int count;
  private final long offsets;
  private final int slots;

  TrackFile(SealedFile file) {
    this.file = file;
    this.count = (int) file.field(0);
    this.offsets = file.field(1);
    this.slots = (int) file.field(2);
  }

  /** An upper bound on the file's size. */
  static long maxBytes(int tracks, long recordBytes) {
    return SealedFile.HEADER_BYTES + recordBytes + 8L * tracks + 4L * slotsFor(tracks);
  }

  private static int slotsFor(int tracks) {
    return tracks + tracks / 2 + 1;
  }

  /** Writes and seals the file, and returns the number of tracks. The ids must differ. */
  static int write(Iterable<TrackRecord> records, Sink sink) throws IOException {
    Sink.Appender out = new Sink.Appender(sink, SealedFile.HEADER_BYTES, 1 << 20);
    long[] starts = new long[64];
    int[] hashes = new int[64];
    int count = 0;
    for (TrackRecord record : records) {
      if (count == starts.length) {
        starts = Arrays.copyOf(starts, count + count / 2);
        hashes = Arrays.copyOf(hashes, starts.length);
      }
      starts[count] = out.offset();
      hashes[count++] = hash(record.id());
      out.append(record.bytes());
    }
    long tables = out.offset();
    int slots = slotsFor(count);
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment table = arena.allocate(8L * count + 4L * slots);
      MemorySegment.copy(starts, 0, table, LONG, 0, count);
      for (int track = 0; track < count; track++) {
        int slot = Integer.remainderUnsigned(hashes[track], slots);
        while (table.get(INT, 8L * count + 4L * slot) != 0) {
          slot = (slot + 1) % slots;
        }
        table.set(INT, 8L * count + 4L * slot, track + 1);
      }
      out.append(table);
    }
    out.flush();
    sink.seal(SealedFile.Kind.TRACKS, count, tables, slots);
    return count;
  }

  private static int hash(String id) {
    long hash = 0xCBF29CE484222325L;
    for (byte next : id.getBytes(StandardCharsets.UTF_8)) {
      hash = (hash ^ (next & 0xFF)) * 0x100000001B3L;
    }
    return (int) (hash ^ hash >>> 32);
  }

  SealedFile file() {
    return file;
  }

  public int count() {
    return count;
  }

  long offset(int track) {
    return file.bytes().get(LONG, offsets + 8L * track);
  }

  /** A track's record, whose checksum is not tested. */
  public TrackRecord record(int track) {
    TrackRecord record =
        track < 0 || track >= count ? null : TrackRecord.at(file.bytes(), offset(track));
    if (record == null) {
      throw damaged(track);
    }
    return record;
  }

  /** A track's record, after testing its checksum. */
  public TrackRecord intactRecord(int track) {
    TrackRecord record = record(track);
    if (!record.isIntact()) {
      throw damaged(track);
    }
    return record;
  }

  /** A track's record, after testing its shifted streams too. */
  public TrackRecord whollyIntactRecord(int track) {
    TrackRecord record = record(track);
    if (!record.isWhollyIntact()) {
      throw damaged(track);
    }
    return record;
  }

  private UncheckedIOException damaged(int track) {
    return new UncheckedIOException(
        new DamagedFileException(file.path(), "track number " + track + " is damaged"));
  }

  /** The number of the track with this id, or -1. */
  public int find(String id) {
    int slot = Integer.remainderUnsigned(hash(id), slots);
    for (int tried = 0; tried < slots; tried++) {
      int track = file.bytes().get(INT, offsets + 8L * count + 4L * slot) - 1;
      if (track == -1 || record(track).id().equals(id)) {
        return track;
      }
      slot = (slot + 1) % slots;
    }
    return -1;
  }
}
