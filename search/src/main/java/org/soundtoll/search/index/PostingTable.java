package org.soundtoll.search.index;

import static org.soundtoll.search.index.NativeMemory.CHAR;
import static org.soundtoll.search.index.NativeMemory.INT;
import static org.soundtoll.search.index.NativeMemory.LONG;

import java.lang.foreign.MemorySegment;

/**
 * The hash table from a frame's key to the frames that have it, at 5 bytes a posting.
 *
 * <pre>
 * directory  int32 x (buckets + 1)  the first posting of each bucket
 * tags       int16 x postings       the frame's number (7 bits), then its check bits (9)
 * numbers    int24 x postings       the window's number
 * </pre>
 *
 * A bucket is ordered by frame. Tags lie apart from numbers since a probe reads many tags and few
 * numbers. Each of the two is followed by padding, so a wide load may overrun it.
 */
public final class PostingTable {
  public static final int MAX_KEY_BITS = 24;

  static final int TAG_BYTES = 2;
  static final int NUMBER_BYTES = 3;
  static final int PADDING_BYTES = 64;

  private final MemorySegment memory;
  private final int keyBits;
  private final int postings;
  private final long tags;
  private final long numbers;

  public PostingTable(MemorySegment memory, int keyBits, int postings) {
    this.memory = memory;
    this.keyBits = keyBits;
    this.postings = postings;
    this.tags = tagsOffset(keyBits);
    this.numbers = numbersOffset(keyBits, postings);
  }

  static long tagsOffset(int keyBits) {
    return (4L << keyBits) + PADDING_BYTES;
  }

  static long numbersOffset(int keyBits, int postings) {
    return tagsOffset(keyBits) + (long) TAG_BYTES * postings + PADDING_BYTES;
  }

  static long byteSize(int keyBits, int postings) {
    return numbersOffset(keyBits, postings) + (long) NUMBER_BYTES * postings + PADDING_BYTES;
  }

  public long byteSize() {
    return byteSize(keyBits, postings);
  }

  public int keyBits() {
    return keyBits;
  }

  public int postings() {
    return postings;
  }

  /** A bucket's first posting in the low half, and the one after its last in the high half. */
  public long range(int bucket) {
    return memory.get(LONG, 4L * bucket);
  }

  /** The postings of the buckets from one to another, both included, in the same form. */
  public long range(int firstBucket, int lastBucket) {
    return range(firstBucket) & 0xFFFF_FFFFL | range(lastBucket) & -1L << 32;
  }

  /** The postings of a frame that have the key of that frame of this window, in the same form. */
  public long run(long[] window, int frame) {
    long range =
        range(Frames.bucket(Frames.head(window, frame), Frames.tail(window, frame), keyBits));
    int first = firstOfFrame(start(range), end(range), frame);
    return (long) firstOfFrame(first, end(range), frame + 1) << 32 | first;
  }

  public static int start(long range) {
    return (int) range;
  }

  public static int end(long range) {
    return (int) (range >>> 32);
  }

  public int tag(int posting) {
    return memory.get(CHAR, tags + (long) TAG_BYTES * posting);
  }

  /** The tags of a posting and the next three, the first in the lowest bits. */
  long fourTags(int posting) {
    return memory.get(LONG, tags + (long) TAG_BYTES * posting);
  }

  public int frame(int posting) {
    return tag(posting) >>> Frames.CHECK_BITS;
  }

  public int window(int posting) {
    return memory.get(INT, numbers + (long) NUMBER_BYTES * posting) & (Windows.MAX_COUNT - 1);
  }

  /** The first posting in {@code from..to)} of one bucket whose frame is at least this one. */
  public int firstOfFrame(int from, int to, int frame) {
    int low = from;
    int high = to;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (frame(middle) < frame) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
