package org.soundtoll.search.index;

import static org.soundtoll.search.index.NativeMemory.LONG;

import java.lang.foreign.MemorySegment;

/**
 * A batch of postings on their way to screening. Each needs two loads from anywhere in memory, its
 * window's number and then its frame. They are made in loops that do nothing else, so that the
 * processor has a dozen under way at once.
 */
public final class Candidates {
  private final int[] postings;
  private final int[] windows;
  private final int[] frames;
  private final long[] offsets;
  private MemorySegment memory = MemorySegment.NULL;

  /** Keeps the compiler from dropping the loads that only fill the cache. */
  long touched;

  public Candidates(int capacity) {
    postings = new int[capacity];
    windows = new int[capacity];
    frames = new int[capacity];
    offsets = new long[capacity];
  }

  public void set(int slot, int posting) {
    postings[slot] = posting;
  }

  /** Fetches the frames of the first slots' postings. */
  public void fetch(WindowIndex index, int count) {
    PostingTable table = index.table();

    for (int slot = 0; slot < count; slot++) {
      windows[slot] = table.window(postings[slot]);
    }
    for (int slot = 0; slot < count; slot++) {
      frames[slot] = table.frame(postings[slot]);
    }
    for (int slot = 0; slot < count; slot++) {
      offsets[slot] = (long) windows[slot] * Windows.BYTES + (frames[slot] >>> 1 << 3);
    }
    memory = index.windows().memory();
    long sum = 0;
    for (int slot = 0; slot < count; slot++) {
      // One load across the middle of the frame's two words brings in the cache lines of both.
      sum += memory.get(LONG, offsets[slot] + Integer.BYTES);
    }
    touched = sum;
  }

  public int window(int slot) {
    return windows[slot];
  }

  public int frame(int slot) {
    return frames[slot];
  }

  /** Screening: in how many of 96 bits a fetched frame differs from this one. */
  public int distance(int slot, long head, int tail) {
    long first = memory.get(LONG, offsets[slot]);
    long second = memory.get(LONG, offsets[slot] + Long.BYTES);
    return Frames.distance(first, second, frames[slot], head, tail);
  }
}
