package org.soundtoll.search.index;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.soundtoll.search.index.NativeMemory.CHAR;
import static org.soundtoll.search.index.NativeMemory.INT;
import static org.soundtoll.search.index.PostingTable.NUMBER_BYTES;
import static org.soundtoll.search.index.PostingTable.TAG_BYTES;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.soundtoll.fingerprint.Hifp;

/**
 * Builds a {@link PostingTable} by a counting sort. The buckets are cut into slices, and a thread
 * fills one slice at a time from a pass over all windows: threads share nothing, the table is the
 * same on every run, and a file is written in long runs from bounded memory.
 */
public final class PostingTableBuilder {
  private static final int MAX_THREADS = 8;
  private static final int MEAN_BUCKET_POSTINGS = 80;
  private static final int MIN_KEY_BITS = 12;
  private static final int FILE_SLICE_POSTINGS = 96 << 20;
  private static final int BATCH = 4096;

  /** Takes the finished parts of a table, from several threads. */
  @FunctionalInterface
  public interface Destination {
    void write(long offset, MemorySegment bytes) throws IOException;
  }

  private record Slice(int fromBucket, int toBucket) {}

  private final Windows windows;
  private final Postings posted;
  private final int keyBits;
  private final int threads;
  private final int[] starts;

  /** Counts the postings. */
  public PostingTableBuilder(Windows windows, Postings posted, int keyBits) {
    if (windows.count() > Windows.MAX_COUNT || keyBits > PostingTable.MAX_KEY_BITS) {
      throw new IllegalArgumentException(windows.count() + " windows, " + keyBits + "-bit keys");
    }
    this.windows = windows;
    this.posted = posted;
    this.keyBits = keyBits;
    int cores = Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors());
    this.threads = Math.clamp(windows.count() / 4096, 1, cores);
    this.starts = count();
  }

  /** A table in memory of every frame of every window. */
  public static PostingTable build(Windows windows, int keyBits, Arena arena) {
    return build(windows, Postings.ofEveryFrame(Postings.ALL_SOUND), keyBits, arena);
  }

  /** A table in memory. */
  public static PostingTable build(Windows windows, Postings posted, int keyBits, Arena arena) {
    PostingTableBuilder builder = new PostingTableBuilder(windows, posted, keyBits);
    return builder.buildIn(NativeMemory.allocate(builder.byteSize(), arena));
  }

  /** The key grows with the catalogue, so that a bucket's tags stay within a few cache lines. */
  public static int keyBitsFor(int windows) {
    long buckets = (long) windows * Hifp.FRAMES_PER_WINDOW / MEAN_BUCKET_POSTINGS;
    int bits = Long.SIZE - Long.numberOfLeadingZeros(buckets);
    return Math.clamp(bits, MIN_KEY_BITS, PostingTable.MAX_KEY_BITS);
  }

  public int postings() {
    return starts[starts.length - 1];
  }

  public long byteSize() {
    return PostingTable.byteSize(keyBits, postings());
  }

  /** Builds the table in place, in {@link #byteSize} bytes that every thread may write. */
  public PostingTable buildIn(MemorySegment memory) {
    MemorySegment.copy(starts, 0, memory, INT, 0, starts.length);
    List<Slice> slices = slices(Integer.MAX_VALUE);
    Parallel.forEach(
        threads,
        slices.size(),
        number -> {
          Slice slice = slices.get(number);
          fill(slice, memory.asSlice(tagsOffset(slice)), memory.asSlice(numbersOffset(slice)));
        });
    return new PostingTable(memory, keyBits, postings());
  }

  /** Builds the table a slice at a time, and hands over its bytes. */
  public void writeTo(Destination destination) throws IOException {
    try (Arena arena = Arena.ofConfined()) {
      destination.write(0, arena.allocateFrom(INT, starts));
      int padding = PostingTable.PADDING_BYTES;
      destination.write(byteSize() - padding, arena.allocate(padding));
    }
    List<Slice> slices = slices(FILE_SLICE_POSTINGS);
    try {
      Parallel.forEach(threads, slices.size(), number -> write(slices.get(number), destination));
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private void write(Slice slice, Destination destination) {
    long postings = (long) starts[slice.toBucket] - starts[slice.fromBucket];
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment tags = NativeMemory.allocate(TAG_BYTES * postings, arena);
      MemorySegment numbers = NativeMemory.allocate(NUMBER_BYTES * postings, arena);
      fill(slice, tags, numbers);
      destination.write(tagsOffset(slice), tags);
      destination.write(numbersOffset(slice), numbers);
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  private long tagsOffset(Slice slice) {
    return PostingTable.tagsOffset(keyBits) + (long) TAG_BYTES * starts[slice.fromBucket];
  }

  private long numbersOffset(Slice slice) {
    return PostingTable.numbersOffset(keyBits, postings())
        + (long) NUMBER_BYTES * starts[slice.fromBucket];
  }

  private int[] count() {
    int buckets = 1 << keyBits;
    int[] firsts = new int[buckets + 1];
    Parallel.forEach(
        threads,
        threads,
        part -> {
          Slice slice = new Slice(buckets * part / threads, buckets * (part + 1) / threads);
          forEachBatch(
              slice,
              (batch, size) -> {
                for (int i = 0; i < size; i++) {
                  firsts[slice.fromBucket + bucketOf(batch[i]) + 1]++;
                }
              });
        });
    for (int bucket = 0; bucket < buckets; bucket++) {
      firsts[bucket + 1] += firsts[bucket];
    }
    return firsts;
  }

  /** Cuts the buckets into a multiple of the threads, with about equal postings in each. */
  private List<Slice> slices(int maxPostings) {
    int count = threads * Math.max(1, Math.ceilDiv(postings() / threads, maxPostings));
    List<Slice> slices = new ArrayList<>();
    int from = 0;
    for (int number = 1; number <= count; number++) {
      long goal = (long) postings() * number / count;
      int to = from;
      while (to < starts.length - 1 && starts[to] < goal) {
        to++;
      }
      slices.add(new Slice(from, to));
      from = to;
    }
    return slices;
  }

  private void fill(Slice slice, MemorySegment tags, MemorySegment numbers) {
    int first = starts[slice.fromBucket];
    int[] next = Arrays.copyOfRange(starts, slice.fromBucket, slice.toBucket);
    int[] places = new int[BATCH + Hifp.FRAMES_PER_WINDOW];
    forEachBatch(
        slice,
        (batch, size) -> {
          for (int i = 0; i < size; i++) {
            places[i] = next[bucketOf(batch[i])]++ - first;
          }
          for (int i = 0; i < size; i++) {
            put(tags, numbers, places[i], batch[i]);
          }
        });
    BucketSorter sorter = new BucketSorter(tags, numbers);
    for (int bucket = slice.fromBucket; bucket < slice.toBucket; bucket++) {
      sorter.sortByFrame(starts[bucket] - first, starts[bucket + 1] - starts[bucket]);
    }
  }

  /** Takes postings as {@link Postings#pack} makes them, with buckets counted within the slice. */
  private interface BatchConsumer {
    void accept(long[] batch, int size);
  }

  private static int bucketOf(long packed) {
    return (int) (packed >>> 40);
  }

  private static void put(MemorySegment tags, MemorySegment numbers, int place, long packed) {
    tags.set(CHAR, (long) TAG_BYTES * place, (char) (packed >>> 24));
    numbers.set(CHAR, (long) NUMBER_BYTES * place, (char) packed);
    numbers.set(JAVA_BYTE, (long) NUMBER_BYTES * place + 2, (byte) (packed >>> 16));
  }

  /** Hashing and storing are separate loops, so that many cache misses are under way at once. */
  private void forEachBatch(Slice slice, BatchConsumer consumer) {
    long[] batch = new long[BATCH + Hifp.FRAMES_PER_WINDOW];
    long[] words = new long[Windows.WORDS];
    int size = 0;
    for (int window = 0; window < windows.count(); window++) {
      windows.read(window, words);
      size = hash(words, window, slice, batch, size);
      if (size >= BATCH) {
        consumer.accept(batch, size);
        size = 0;
      }
    }
    for (long duplicate : posted.duplicates()) {
      if (bucketOf(duplicate) >= slice.fromBucket && bucketOf(duplicate) < slice.toBucket) {
        batch[size++] = duplicate - ((long) slice.fromBucket << 40);
        if (size >= BATCH) {
          consumer.accept(batch, size);
          size = 0;
        }
      }
    }
    consumer.accept(batch, size);
  }

  private int hash(long[] words, int window, Slice slice, long[] batch, int filled) {
    long sounding = posted.soundingPairs(window);
    int from = slice.fromBucket;
    int width = slice.toBucket - from;
    int size = filled;
    for (int frame : posted.frames()) {
      long head = Frames.head(words, frame);
      int tail = Frames.tail(words, frame);
      int bucket = Frames.bucket(head, tail, keyBits) - from;
      batch[size] = Postings.pack(bucket, frame, Frames.check(head, tail), window);
      // Keeps it if 0 <= bucket < width, with no branch: that one would be a coin toss.
      size += ((bucket - width) & ~bucket) >>> 31 & (int) (sounding << (frame >>> 1) >>> 63);
    }
    return size;
  }

  /** A stable counting sort of one bucket at a time. */
  private static final class BucketSorter {
    private final MemorySegment tags;
    private final MemorySegment numbers;
    private final int[] places = new int[Hifp.FRAMES_PER_WINDOW + 1];
    private long[] packed = new long[256];

    BucketSorter(MemorySegment tags, MemorySegment numbers) {
      this.tags = tags;
      this.numbers = numbers;
    }

    void sortByFrame(int start, int size) {
      if (size < 2) {
        return;
      }
      if (packed.length < size) {
        packed = new long[size];
      }
      Arrays.fill(places, 0);
      for (int i = 0; i < size; i++) {
        long at = (long) NUMBER_BYTES * (start + i);
        long window = numbers.get(CHAR, at) | (numbers.get(JAVA_BYTE, at + 2) & 0xFF) << 16;
        int tag = tags.get(CHAR, (long) TAG_BYTES * (start + i));
        packed[i] = (long) tag << 24 | window;
        places[(tag >>> Frames.CHECK_BITS) + 1]++;
      }
      for (int frame = 1; frame < places.length; frame++) {
        places[frame] += places[frame - 1];
      }
      for (int i = 0; i < size; i++) {
        int frame = (int) (packed[i] >>> (24 + Frames.CHECK_BITS));
        put(tags, numbers, start + places[frame]++, packed[i]);
      }
    }
  }
}
