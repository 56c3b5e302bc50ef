package org.soundtoll.search.index;

import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.soundtoll.fingerprint.Hifp;

/**
 * Duplicate registration (Iwamura, Muto and Kise): build many tables, copy what they find near
 * sampled points into a few, and drop the rest. Each frame of a window is one of its tables.
 *
 * @param frameShift the tables that stay are the frames whose number is a multiple of two to this
 *     power
 * @param share of the windows, which are sampled
 * @param sourceTables the number of other frames that are searched for each sample
 * @param threshold in how many of them a window must share the sample's bucket to be copied
 * @param maxRun a source bucket with more postings than this is passed over
 * @param maxDuplicates the most postings that are added, on average for each window
 */
public record DuplicateRegistration(
    int frameShift, double share, int sourceTables, int threshold, int maxRun, int maxDuplicates) {
  /** A quarter of the tables. Unrelated windows meet in one source table by chance, rarely in 3. */
  public static final DuplicateRegistration COMPACT =
      new DuplicateRegistration(2, 0.1, 20, 3, 32, 2);

  /** Samples the windows themselves, as the paper does. */
  public Postings postings(Windows windows, IntToLongFunction sounding, int keyBits) {
    SplittableRandom random = new SplittableRandom(windows.count());
    int[] samples =
        IntStream.range(0, windows.count()).filter(window -> random.nextDouble() < share).toArray();
    return register(windows, sounding, keyBits, windows, samples);
  }

  /** Takes other points as the samples: those that queries are expected to resemble. */
  public Postings postings(Windows windows, int keyBits, Windows samples) {
    int[] all = IntStream.range(0, samples.count()).toArray();
    return register(windows, Postings.ALL_SOUND, keyBits, samples, all);
  }

  private Postings register(
      Windows windows, IntToLongFunction sounding, int keyBits, Windows points, int[] samples) {
    int[] kept = Postings.frames(frameShift);
    int[] sources = sourceFrames();
    LongStream.Builder duplicates = LongStream.builder();
    long room = (long) maxDuplicates * windows.count();
    try (Arena arena = Arena.ofShared()) {
      PostingTable source =
          PostingTableBuilder.build(
              windows, new Postings(sources, sounding, new long[0]), keyBits, arena);
      long[] sample = new long[Windows.WORDS];
      long[] neighbour = new long[Windows.WORDS];
      for (int i = 0; i < samples.length && room >= kept.length; i++) {
        points.read(samples[i], sample);
        for (int window : neighbours(source, sources, sample)) {
          windows.read(window, neighbour);
          for (int frame : kept) {
            long posting = posting(sample, frame, keyBits, window);
            if (room > 0 && posting >>> 40 != posting(neighbour, frame, keyBits, window) >>> 40) {
              duplicates.add(posting);
              room--;
            }
          }
        }
      }
    }
    return new Postings(kept, sounding, oncePerBucket(duplicates.build().sorted().toArray()));
  }

  /** Spread over the window, since neighbouring frames of music are alike. */
  private int[] sourceFrames() {
    int[] others =
        IntStream.range(0, Hifp.FRAMES_PER_WINDOW)
            .filter(frame -> Integer.numberOfTrailingZeros(frame) < frameShift)
            .toArray();
    int count = Math.min(sourceTables, others.length);
    return IntStream.range(0, count).map(i -> others[i * others.length / count]).toArray();
  }

  private static long posting(long[] point, int frame, int keyBits, int window) {
    long head = Frames.head(point, frame);
    int tail = Frames.tail(point, frame);
    return Postings.pack(
        Frames.bucket(head, tail, keyBits), frame, Frames.check(head, tail), window);
  }

  private int[] neighbours(PostingTable source, int[] frames, long[] sample) {
    IntStream.Builder met = IntStream.builder();
    for (int frame : frames) {
      long run = source.run(sample, frame);
      if (PostingTable.end(run) - PostingTable.start(run) <= maxRun) {
        for (int at = PostingTable.start(run); at < PostingTable.end(run); at++) {
          met.add(source.window(at));
        }
      }
    }
    int[] all = met.build().sorted().toArray();
    return IntStream.range(threshold - 1, all.length)
        .filter(i -> all[i] == all[i - threshold + 1])
        .filter(i -> i < threshold || all[i] != all[i - threshold])
        .map(i -> all[i])
        .toArray();
  }

  /** Samples that share a bucket may differ in their check bits, and register a window once. */
  private static long[] oncePerBucket(long[] postings) {
    long withoutCheck = ~((long) Frames.CHECK_MASK << 24);
    long[] keys = Arrays.stream(postings).map(p -> p & withoutCheck).sorted().toArray();
    boolean[] taken = new boolean[keys.length];
    int count = 0;
    for (long posting : postings) {
      // Equal keys lead the search to the same place.
      int place = Arrays.binarySearch(keys, posting & withoutCheck);
      if (!taken[place]) {
        taken[place] = true;
        postings[count++] = posting;
      }
    }
    return Arrays.copyOf(postings, count);
  }
}
