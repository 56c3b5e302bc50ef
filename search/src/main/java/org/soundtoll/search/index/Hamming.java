package org.soundtoll.search.index;

import static org.soundtoll.search.index.NativeMemory.LONG;

import java.lang.foreign.MemorySegment;

/** Counts differing bits, with vector instructions when the JVM was given their module. */
public final class Hamming {
  private static final boolean VECTOR =
      ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();

  private Hamming() {}

  /**
   * The distance between {@code query[from..to)} and the same words of the record at a byte offset.
   * The number of words is a multiple of 8.
   */
  public static int distance(long[] query, int from, int to, MemorySegment memory, long offset) {
    return VECTOR
        ? VectorHamming.distance(query, from, to, memory, offset)
        : scalarDistance(query, from, to, memory, offset);
  }

  static int scalarDistance(long[] query, int from, int to, MemorySegment memory, long offset) {
    // A slice with a counted loop lets the compiler check the bounds once.
    MemorySegment record = memory.asSlice(offset, 8L * to);
    long distance = 0;
    for (int word = from; word < to; word++) {
      distance += Long.bitCount(query[word] ^ record.getAtIndex(LONG, word));
    }
    return (int) distance;
  }
}
