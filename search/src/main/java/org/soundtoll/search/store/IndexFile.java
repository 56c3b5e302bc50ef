package org.soundtoll.search.store;

import static org.soundtoll.search.index.NativeMemory.INT;
import static org.soundtoll.search.index.NativeMemory.LONG;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.search.index.DuplicateRegistration;
import org.soundtoll.search.index.PostingTable;
import org.soundtoll.search.index.PostingTableBuilder;
import org.soundtoll.search.index.Postings;
import org.soundtoll.search.index.WindowIndex;
import org.soundtoll.search.index.Windows;

/**
 * A segment's index, derived from its {@link TrackFile}. It has its own copy of the windows, so a
 * search leaves the far larger track file on the disk until it has a hit.
 *
 * <pre>
 * header   fields: windows, key bits, postings, copies, checksum of the track file, spacing,
 *          frame shift
 * windows  512 bytes each
 * origins  int32 x 2 for each window: its track, and its first bit in the track
 * table    a {@link PostingTable}
 * </pre>
 *
 * A small segment has room to hold each window several times, a few bits apart. That multiplies the
 * chances of every probe, and is what finds copies with a fifth of their bits wrong.
 */
public final class IndexFile {
  /** Copies are added while the segment stays within this many windows. */
  private static final int ROOMY_WINDOWS = 32_768;

  private static final int MAX_COPIES = 4;
  private static final int ORIGIN_BYTES = 8;

  /** What a window adds to an index, at most, with its share of the directory. */
  static final int BYTES_PER_WINDOW =
      Windows.BYTES + ORIGIN_BYTES + 5 * Hifp.FRAMES_PER_WINDOW + 128;

  private final SealedFile file;
  private final WindowIndex index;
  private final long origins;

  IndexFile(SealedFile file) {
    this.file = file;
    int count = (int) file.field(0);
    this.origins = originsOffset(count);
    MemorySegment table = file.bytes().asSlice(tableOffset(count));
    this.index =
        new WindowIndex(
            windowsIn(file.bytes(), count),
            new PostingTable(table, (int) file.field(1), (int) file.field(2)),
            (int) file.field(6));
  }

  private static long originsOffset(int windows) {
    return SealedFile.HEADER_BYTES + (long) Windows.BYTES * windows;
  }

  private static long tableOffset(int windows) {
    return (originsOffset(windows) + (long) ORIGIN_BYTES * windows + 63) & ~63L;
  }

  private static Windows windowsIn(MemorySegment bytes, int count) {
    return new Windows(bytes.asSlice(SealedFile.HEADER_BYTES, (long) Windows.BYTES * count));
  }

  static long plannedWindows(TrackFile tracks, WindowPlan plan) {
    long windows = 0;
    for (int track = 0; track < tracks.count(); track++) {
      windows += plan.starts(tracks.record(track).fingerprint()).length;
    }
    return windows;
  }

  static int copiesFor(long plannedWindows, WindowPlan plan) {
    long room = plan.compact() ? 1 : ROOMY_WINDOWS / Math.max(1, plannedWindows);
    return Integer.highestOneBit(Math.clamp(room, 1, MAX_COPIES));
  }

  /** An upper bound on the file's size. */
  static long maxBytes(long windows) {
    return BYTES_PER_WINDOW * windows + Segment.FIXED_BYTES;
  }

  /** Writes and seals the index of these tracks, for which the plan gives so many windows. */
  static void write(TrackFile tracks, WindowPlan plan, long planned, int copies, Sink sink)
      throws IOException {
    if (planned * copies > Windows.MAX_COUNT) {
      throw new IOException(
          "%s: %d windows are more than the %d that a segment holds. Raise window_spacing."
              .formatted(tracks.file().path(), planned, Windows.MAX_COUNT));
    }
    int count = (int) planned * copies;
    long[] sounding = writeWindows(tracks, plan, count, copies, sink);
    long table = tableOffset(count);
    sink.write(table, MemorySegment.ofArray(new byte[1]));
    int keyBits = PostingTableBuilder.keyBitsFor(count);
    Windows windows = windowsIn(sink.written(), count);
    Postings postings =
        plan.compact()
            ? DuplicateRegistration.COMPACT.postings(windows, w -> sounding[w], keyBits)
            : Postings.ofEveryFrame(w -> sounding[w]);
    PostingTableBuilder builder = new PostingTableBuilder(windows, postings, keyBits);
    builder.writeTo((offset, bytes) -> sink.write(table + offset, bytes));
    int tracksChecksum = tracks.file().storedChecksum();
    sink.seal(
        SealedFile.Kind.INDEX,
        count,
        keyBits,
        builder.postings(),
        copies,
        tracksChecksum,
        plan.spacingWords(),
        plan.compact() ? DuplicateRegistration.COMPACT.frameShift() : 0);
  }

  private static long[] writeWindows(
      TrackFile tracks, WindowPlan plan, int count, int copies, Sink sink) throws IOException {
    Sink.Appender windows = new Sink.Appender(sink, SealedFile.HEADER_BYTES, 2 << 20);
    Sink.Appender origins = new Sink.Appender(sink, originsOffset(count), 1 << 16);
    MemorySegment bits = MemorySegment.ofArray(new byte[Windows.BYTES]);
    MemorySegment origin = MemorySegment.ofArray(new byte[ORIGIN_BYTES]);
    long[] sounding = new long[count];
    int window = 0;
    for (int track = 0; track < tracks.count(); track++) {
      Fingerprint fingerprint = tracks.record(track).fingerprint();
      for (int start : plan.starts(fingerprint)) {
        for (int copy = 0; copy < copies; copy++) {
          int firstBit = start * Long.SIZE + copy * Hifp.FRAME_STEP_BITS / copies;
          for (int word = 0; word < Windows.WORDS; word++) {
            bits.setAtIndex(LONG, word, Hifp.bitsAt(fingerprint.words(), firstBit + 64 * word));
          }
          origin.set(INT, 0, track);
          origin.set(INT, 4, firstBit);
          windows.append(bits);
          origins.append(origin);
          sounding[window++] = WindowPlan.sounding(fingerprint, start);
        }
      }
    }
    windows.flush();
    origins.flush();
    return sounding;
  }

  SealedFile file() {
    return file;
  }

  boolean isDerivedFrom(TrackFile tracks) {
    return file.field(4) == tracks.file().storedChecksum();
  }

  public WindowPlan plan() {
    return new WindowPlan((int) file.field(5), file.field(6) != 0);
  }

  public WindowIndex index() {
    return index;
  }

  /** How many neighbouring windows are copies of one. The first of them starts on a word. */
  public int copies() {
    return (int) file.field(3);
  }

  public int track(int window) {
    return file.bytes().get(INT, origins + (long) ORIGIN_BYTES * window);
  }

  /** Whether the window is the one where its track's sound starts. */
  public boolean isOpening(int window) {
    return window == 0 || track(window - 1) != track(window);
  }

  public int firstBit(int window) {
    return file.bytes().get(INT, origins + (long) ORIGIN_BYTES * window + 4);
  }
}
