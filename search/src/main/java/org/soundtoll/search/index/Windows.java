package org.soundtoll.search.index;

import static org.soundtoll.search.index.NativeMemory.LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.soundtoll.fingerprint.Hifp;

/**
 * Numbered 4,096-bit windows, back to back outside the heap: the storage of every search method.
 *
 * @param memory 64 little-endian words for each window; bit 0 is the top bit of word 0
 */
public record Windows(MemorySegment memory) {
  public static final int WORDS = Hifp.WINDOW_BITS / Long.SIZE;
  public static final int BYTES = WORDS * Long.BYTES;

  /** A posting has 24 bits for the window's number. */
  public static final int MAX_COUNT = 1 << 24;

  /** The paper accepts a window that differs in up to a quarter of its bits. */
  public static final int ACCEPT_BITS = Hifp.WINDOW_BITS / 4;

  public static Windows allocate(int count, Arena arena) {
    return new Windows(NativeMemory.allocate((long) count * BYTES, arena));
  }

  public int count() {
    return (int) (memory.byteSize() / BYTES);
  }

  /** The windows {@code from..to)}, numbered from 0. */
  public Windows slice(int from, int to) {
    return new Windows(memory.asSlice((long) from * BYTES, (long) (to - from) * BYTES));
  }

  public long word(int window, int word) {
    return memory.get(LONG, (long) window * BYTES + 8L * word);
  }

  public void read(int window, long[] words) {
    MemorySegment.copy(memory, LONG, (long) window * BYTES, words, 0, WORDS);
  }

  public void write(int window, long[] words) {
    MemorySegment.copy(words, 0, memory, LONG, (long) window * BYTES, WORDS);
  }

  /** The number of bits in which a window differs from the query. */
  public int distance(int window, long[] query) {
    return Hamming.distance(query, 0, WORDS, memory, (long) window * BYTES);
  }

  /** The distance when it is at most the limit, and otherwise some number above the limit. */
  public int distanceWithin(int window, long[] query, int limit) {
    // Unrelated windows differ in 256 bits of each cache line, so one line more than the limit
    // needs nearly always passes it: five lines of the eight for a quarter.
    int split = Math.min(WORDS, 8 * ((limit + 64) / 256 + 1));
    long offset = (long) window * BYTES;
    int distance = Hamming.distance(query, 0, split, memory, offset);
    return distance > limit || split == WORDS
        ? distance
        : distance + Hamming.distance(query, split, WORDS, memory, offset);
  }
}
