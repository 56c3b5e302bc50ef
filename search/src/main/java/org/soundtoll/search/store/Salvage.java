package org.soundtoll.search.store;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the intact tracks of a damaged {@link TrackFile}, by their markers and checksums. */
final class Salvage {
  private static final int UNKNOWN = -1;

  private Salvage() {}

  /**
   * The intact records that were not removed. When damage hides a record's number, and the segment
   * has removals, it is left out: a removed track that came back would be charged for.
   */
  static List<TrackRecord> liveRecords(Path path, BitSet removed, Arena arena) throws IOException {
    MemorySegment bytes;
    try {
      bytes = SealedFile.map(path, arena);
    } catch (DamagedFileException missing) {
      return List.of();
    }
    TrackFile tables = tables(path, arena);
    List<TrackRecord> records = new ArrayList<>();
    int number = 0;
    int passed = 0;
    for (long offset = SealedFile.HEADER_BYTES; offset < bytes.byteSize(); ) {
      TrackRecord record = TrackRecord.at(bytes, offset);
      if (record == null || !record.isWhollyIntact()) {
        number = UNKNOWN;
        offset += Long.BYTES;
        continue;
      }
      if (number == UNKNOWN && tables != null) {
        number = numberAt(tables, offset, passed);
      }
      if (number == UNKNOWN ? removed.isEmpty() : !removed.get(number)) {
        records.add(record);
      }
      if (number != UNKNOWN) {
        passed = ++number;
      }
      offset += record.bytes().byteSize();
    }
    return records;
  }

  private static @Nullable TrackFile tables(Path path, Arena arena) throws IOException {
    try {
      return new TrackFile(SealedFile.open(path, SealedFile.Kind.TRACKS, arena));
    } catch (DamagedFileException e) {
      return null;
    }
  }

  private static int numberAt(TrackFile tables, long offset, int from) {
    for (int number = from; number < tables.count(); number++) {
      if (tables.offset(number) == offset) {
        return number;
      }
    }
    return UNKNOWN;
  }
}
