package org.soundtoll.search.store;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.soundtoll.search.index.NativeMemory;

/** Some tracks and their index. Immutable, and freed when its last holder closes it. */
public final class Segment implements AutoCloseable {
  /** What a segment takes whatever its tracks, at most. */
  public static final int FIXED_BYTES = 20 << 10;

  /** A file up to this size is verified whenever it is opened, which takes milliseconds. */
  private static final long ALWAYS_VERIFIED_BYTES = 64L << 20;

  private static final Path IN_MEMORY = Path.of("the hot tier");

  private final Arena arena;
  private final TrackFile tracks;
  private final IndexFile index;
  private final AtomicInteger holders = new AtomicInteger(1);

  private Segment(Arena arena, SealedFile tracks, SealedFile index) {
    this.arena = arena;
    this.tracks = new TrackFile(tracks);
    this.index = new IndexFile(index);
  }

  @SuppressWarnings("MustBeClosedChecker") // The segment's last holder closes it.
  private static Arena ownArena() {
    return Arena.ofShared();
  }

  static Segment open(Path trackFile, Path indexFile) throws IOException {
    Arena arena = ownArena();
    try {
      SealedFile tracks = SealedFile.open(trackFile, SealedFile.Kind.TRACKS, arena);
      SealedFile index = SealedFile.open(indexFile, SealedFile.Kind.INDEX, arena);
      for (SealedFile file : List.of(tracks, index)) {
        if (file.bytes().byteSize() <= ALWAYS_VERIFIED_BYTES) {
          file.verify();
        }
      }
      Segment segment = new Segment(arena, tracks, index);
      if (!segment.index.isDerivedFrom(segment.tracks)) {
        throw new DamagedFileException(indexFile, "it is the index of other tracks");
      }
      advise(index.bytes());
      return segment;
    } catch (IOException | RuntimeException e) {
      arena.close();
      throw e;
    }
  }

  private static void advise(MemorySegment index) {
    if (NativeMemory.isWorthAdvice(index.byteSize())) {
      long memory =
          ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
      if (index.byteSize() < memory * 3 / 4) {
        NativeMemory.adviseHugePages(index);
      } else {
        NativeMemory.adviseRandomAccess(index);
      }
    }
  }

  /** Builds a segment that has no files, with as many copies of its windows as the bytes allow. */
  public static Segment inMemory(List<TrackRecord> records, WindowPlan plan, long maxBytes)
      throws IOException {
    Arena arena = ownArena();
    try {
      long recordBytes = records.stream().mapToLong(record -> record.bytes().byteSize()).sum();
      Sink trackSink = new Sink.ToMemory(TrackFile.maxBytes(records.size(), recordBytes), arena);
      TrackFile.write(records, trackSink);
      SealedFile trackFile = new SealedFile(IN_MEMORY, trackSink.written());
      TrackFile tracks = new TrackFile(trackFile);
      long planned = IndexFile.plannedWindows(tracks, plan);
      int copies = IndexFile.copiesFor(planned, plan);
      while (copies > 1 && recordBytes + IndexFile.maxBytes(planned * copies) > maxBytes) {
        copies /= 2;
      }
      Sink indexSink = new Sink.ToMemory(IndexFile.maxBytes(planned * copies), arena);
      IndexFile.write(tracks, plan, planned, copies, indexSink);
      return new Segment(arena, trackFile, new SealedFile(IN_MEMORY, indexSink.written()));
    } catch (IOException | RuntimeException e) {
      arena.close();
      throw e;
    }
  }

  /** What a track adds to a segment, at most, with one copy of each window. */
  public static long bytesFor(TrackRecord record, WindowPlan plan) {
    long windows = plan.starts(record.fingerprint()).length;
    return record.bytes().byteSize() + 16 + windows * IndexFile.BYTES_PER_WINDOW;
  }

  /** The same bytes, in memory that the system cannot take back as it does a file's pages. */
  public Segment copyToMemory() {
    Arena memory = ownArena();
    return new Segment(memory, copy(tracks.file(), memory), copy(index.file(), memory));
  }

  private static SealedFile copy(SealedFile file, Arena arena) {
    MemorySegment bytes = NativeMemory.allocate(file.bytes().byteSize(), arena);
    return new SealedFile(file.path(), bytes.copyFrom(file.bytes()));
  }

  public TrackFile tracks() {
    return tracks;
  }

  public IndexFile index() {
    return index;
  }

  /** The number of indexed windows, not counting their copies. */
  public long windows() {
    return index.index().windows().count() / index.copies();
  }

  public long byteSize() {
    return tracks.file().bytes().byteSize() + index.file().bytes().byteSize();
  }

  /** Says that a search met a number in the index that cannot be right. */
  public IOException damagedIndex() {
    return new DamagedFileException(index.file().path(), "it points outside itself");
  }

  /** Adds a holder. The caller must be one already. */
  public Segment retain() {
    holders.incrementAndGet();
    return this;
  }

  @Override
  public void close() {
    if (holders.decrementAndGet() == 0) {
      arena.close();
    }
  }
}
