package org.soundtoll.search.store;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A catalogue's folder: the names of its files, its locks, and the order of durable writes. */
final class Folder {
  private static final String MANIFEST = "manifest";
  private static final Duration LOCK_RETRY = Duration.ofMillis(3);
  private static final String TRACKS = ".tracks";
  private static final Pattern SEGMENT_FILE =
      Pattern.compile("\\d{12}-(commit|merge)-\\p{XDigit}{8}\\.(tracks|index)");

  /** A process holds a file lock as a whole, so its threads take turns here first. */
  private static final Map<Path, ReentrantLock> TURNS = new ConcurrentHashMap<>();

  /**
   * A job has a lock and a word in the names of its files. Whoever holds the lock knows that such
   * files outside the manifest are left over. The merge lock comes before the commit lock.
   */
  enum Job {
    COMMIT("commit"),
    MERGE("merge"),
    /** Replaces a file outside the commits, and so never waits for a rebuild or a backup. */
    ASIDE("aside");

    private final String word;

    Job(String word) {
      this.word = word;
    }
  }

  /** Work that is done under a lock. */
  interface Locked<T> {
    T run() throws IOException;
  }

  private final Path path;

  Folder(Path path) {
    this.path = path;
  }

  Path resolve(String name) {
    return path.resolve(name);
  }

  Path manifestPath() {
    return resolve(MANIFEST);
  }

  /** The system releases the lock of a process that dies. */
  <T> T withLock(Job job, Locked<T> work) throws IOException {
    Files.createDirectories(path);
    Path file = path.toRealPath().resolve(job.word + ".lock");
    ReentrantLock turn = TURNS.computeIfAbsent(file, key -> new ReentrantLock());
    turn.lock();
    try (FileChannel channel =
        FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      // Not lock(): the kernel takes two threads of one process for one, and reports a deadlock
      // when one waits for a lock while the other holds the second.
      while (channel.tryLock() == null) {
        pause(file);
      }
      return work.run();
    } finally {
      turn.unlock();
    }
  }

  private static void pause(Path lock) throws InterruptedIOException {
    try {
      Thread.sleep(LOCK_RETRY);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for " + lock);
    }
  }

  Manifest readManifest() throws IOException {
    // Listed first: the first manifest is written before any segment, so this order cannot race.
    boolean hadSegments = !Files.exists(manifestPath()) && !trackFiles().isEmpty();
    try {
      return Manifest.decode(Files.readAllBytes(manifestPath()), manifestPath());
    } catch (NoSuchFileException e) {
      if (hadSegments) {
        throw new DamagedFileException(manifestPath(), "it is missing");
      }
      return Manifest.EMPTY;
    }
  }

  /** Makes sure of a manifest, so that segments without one always mean damage. */
  void initialise() throws IOException {
    if (!Files.exists(manifestPath())) {
      commit(readManifest());
      Path parent = path.toAbsolutePath().getParent();
      if (parent != null && Files.isReadable(parent)) {
        sync(parent);
      }
    }
  }

  /** The commit point. Needs the commit lock. */
  void commit(Manifest manifest) throws IOException {
    // The new segments' names must be on the disk before a manifest that needs them.
    sync(path);
    replace(manifestPath(), manifest.encode());
  }

  /** Commits a manifest that owes nothing to the last. Needs the merge and commit locks. */
  void commitAfresh(Manifest manifest) throws IOException {
    commit(manifest);
    deleteLeftovers(Job.MERGE);
    deleteLeftovers(Job.COMMIT);
  }

  /** Replaces a file's content durably and all at once. One caller at a time. */
  static void replace(Path file, byte[] content) throws IOException {
    Path next = file.resolveSibling(file.getFileName() + ".next");
    Files.deleteIfExists(next);
    try (Sink.ToFile sink = new Sink.ToFile(next)) {
      sink.write(0, MemorySegment.ofArray(content));
      sink.force();
    }
    Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
    sync(file.toAbsolutePath().resolveSibling("."));
  }

  static void sync(Path fileOrFolder) throws IOException {
    try (FileChannel channel = FileChannel.open(fileOrFolder)) {
      channel.force(true);
    }
  }

  /** Writes a segment's two files, which no manifest names yet. */
  Manifest.Entry writeSegment(
      Job job, long generation, Iterable<TrackRecord> records, WindowPlan plan) throws IOException {
    String trackFile = newName(job, generation) + TRACKS;
    int tracks;
    try (Sink sink = new Sink.ToFile(resolve(trackFile))) {
      tracks = TrackFile.write(records, sink);
    }
    return new Manifest.Entry(
        trackFile, writeIndex(job, generation, trackFile, plan), tracks, new BitSet());
  }

  /** Writes a new index of a track file, and returns its name. */
  String writeIndex(Job job, long generation, String trackFile, WindowPlan plan)
      throws IOException {
    String indexFile = newName(job, generation) + ".index";
    try (Arena arena = Arena.ofShared();
        Sink sink = new Sink.ToFile(resolve(indexFile))) {
      TrackFile tracks =
          new TrackFile(SealedFile.open(resolve(trackFile), SealedFile.Kind.TRACKS, arena));
      long planned = IndexFile.plannedWindows(tracks, plan);
      IndexFile.write(tracks, plan, planned, IndexFile.copiesFor(planned, plan), sink);
    }
    return indexFile;
  }

  private static String newName(Job job, long generation) {
    String digits = Long.toString(1_000_000_000_000L + generation).substring(1);
    return digits + "-" + job.word + randomPart();
  }

  /** A name of the same age. A search that has the old one open takes it for another file. */
  static String anotherName(String segmentFile) {
    return segmentFile.replaceFirst("-\\p{XDigit}{8}", randomPart());
  }

  private static String randomPart() {
    return "-%08x".formatted(ThreadLocalRandom.current().nextInt());
  }

  /**
   * Deletes the segment files that the work made if it fails, for which no manifest need be
   * readable. Needs the merge and commit locks.
   */
  <T> T orUndo(Locked<T> work) throws IOException {
    Set<String> before = Set.copyOf(segmentFiles());
    try {
      return work.run();
    } catch (IOException | RuntimeException e) {
      deleteSegmentFiles(name -> !before.contains(name));
      throw e;
    }
  }

  static long generationOf(String segmentFile) {
    return Long.parseLong(segmentFile.substring(0, segmentFile.indexOf('-')));
  }

  /** Deletes a job's files that the manifest on the disk does not name. Needs the job's lock. */
  void deleteLeftovers(Job job) throws IOException {
    Set<String> needed = new HashSet<>();
    for (Manifest.Entry entry : readManifest().entries()) {
      needed.add(entry.trackFile());
      needed.add(entry.indexFile());
    }
    deleteSegmentFiles(name -> name.contains(job.word) && !needed.contains(name));
  }

  private void deleteSegmentFiles(Predicate<String> unwanted) throws IOException {
    for (String name : segmentFiles()) {
      if (unwanted.test(name)) {
        Files.deleteIfExists(resolve(name));
      }
    }
  }

  /** Every track file in the folder, oldest first. */
  List<String> trackFiles() throws IOException {
    return segmentFiles().stream().filter(name -> name.endsWith(TRACKS)).toList();
  }

  private List<String> segmentFiles() throws IOException {
    try (Stream<Path> files = Files.list(path)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(SEGMENT_FILE.asMatchPredicate())
          .sorted()
          .toList();
    } catch (NoSuchFileException e) {
      return List.of();
    }
  }
}
