package org.soundtoll.search.similar;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.soundtoll.search.index.NativeMemory.INT;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.soundtoll.search.index.NativeMemory;
import org.soundtoll.search.index.Parallel;
import org.soundtoll.search.index.Windows;

/**
 * Voronoi hashing (Uno, Tsuda and Tabei): the nearest neighbours of each of a set of windows.
 *
 * <p>A window's cell is the nearest of 20 sampled windows. Dense regions draw more samples, so
 * cells follow the data. A hash is several cells, enough that about as many windows share it as
 * neighbours are wanted, and there are 30 hashes. Windows are compared when they differ in at most
 * one cell of a hash, so each hash has a table for each cell that may be left out. Immutable.
 */
public final class VoronoiHash {
  /** The paper's findings. */
  private static final int SAMPLES = 20;

  private static final int HASHES = 30;

  private static final int BATCH = 64;

  private final Windows windows;
  private final int count;
  private final int cellsPerHash;
  private final int tables;

  /** A byte for each table of each window. */
  private final MemorySegment cells;

  /** For each table: where each slot's windows end, then the windows. */
  private final MemorySegment slots;

  /** Builds the tables on every core, in an arena that all threads may use. */
  public VoronoiHash(Windows windows, int neighbours, Arena arena) {
    this.windows = windows;
    this.count = windows.count();
    double needed = Math.log((double) count / neighbours) / Math.log(SAMPLES);
    // One more cell may differ, and another makes up for cells being uneven and alike.
    this.cellsPerHash = Math.max(0, (int) Math.round(needed)) + 2;
    this.tables = HASHES * cellsPerHash;
    this.cells = NativeMemory.allocate((long) tables * count, arena);
    this.slots = NativeMemory.allocate(2L * Integer.BYTES * tables * count, arena);
    Windows samples = Windows.allocate(tables * SAMPLES, arena);
    SplittableRandom random = new SplittableRandom(count);
    long[] words = new long[Windows.WORDS];
    for (int sample = 0; sample < samples.count(); sample++) {
      windows.read(random.nextInt(count), words);
      samples.write(sample, words);
    }
    Parallel.forEach(
        Math.ceilDiv(count, BATCH),
        i -> assignCells(i * BATCH, Math.min(count, (i + 1) * BATCH), samples));
    Parallel.forEach(tables, this::fill);
  }

  /** One set of samples at a time, so that it stays in the nearest cache for the whole batch. */
  private void assignCells(int from, int to, Windows samples) {
    long[][] batch = new long[to - from][Windows.WORDS];
    for (int window = from; window < to; window++) {
      windows.read(window, batch[window - from]);
    }
    for (int table = 0; table < tables; table++) {
      for (int window = from; window < to; window++) {
        int least = Integer.MAX_VALUE;
        for (int sample = 0; sample < SAMPLES; sample++) {
          int distance = samples.distance(table * SAMPLES + sample, batch[window - from]);
          least = Math.min(least, distance << 8 | sample);
        }
        cells.set(JAVA_BYTE, (long) window * tables + table, (byte) least);
      }
    }
  }

  /** The hash that a table belongs to, without that table's own cell. */
  private int slot(int window, int table) {
    int first = table - table % cellsPerHash;
    long key = 0;
    for (int cell = first; cell < first + cellsPerHash; cell++) {
      key = key << 5 | (cell == table ? 0 : cells.get(JAVA_BYTE, (long) window * tables + cell));
    }
    return (int) ((Collisions.mix(key) >>> 32) * count >>> 32);
  }

  private void fill(int table) {
    int[] slotOf = new int[count];
    Arrays.setAll(slotOf, window -> slot(window, table));
    int[] next = new int[count + 1];
    for (int slot : slotOf) {
      next[slot + 1]++;
    }
    for (int slot = 0; slot < count; slot++) {
      next[slot + 1] += next[slot];
    }
    long base = 2L * table * count;
    for (int window = 0; window < count; window++) {
      slots.setAtIndex(INT, base + count + next[slotOf[window]]++, window);
    }
    MemorySegment.copy(next, 0, slots, INT, base * Integer.BYTES, count);
  }

  /** A search for one thread. */
  public Search search() {
    return new Search();
  }

  /** Remembers which windows the current query has met. */
  public final class Search {
    private final int[] metBy = new int[count];
    private final int[] met = new int[count + 1];
    private final long[] runs = new long[tables];
    private int queries;

    /** Keeps the compiler from dropping the loads that only fill the cache. */
    long touched;

    private Search() {}

    /** Up to so many other windows, nearest first. */
    public int[] nearest(int window, int neighbours) {
      long[] query = new long[Windows.WORDS];
      windows.read(window, query);
      Nearest nearest = new Nearest(windows, query, neighbours);
      int size = gather(window);
      for (int from = 0; from < size; from += BATCH) {
        int to = Math.min(size, from + BATCH);
        for (int i = from; i < to; i++) {
          for (int word = 0; word < Windows.WORDS; word += 16) {
            touched += windows.word(met[i], word);
          }
        }
        for (int i = from; i < to; i++) {
          nearest.offer(met[i]);
        }
      }
      return nearest.windows();
    }

    /** Lists the other windows that share a slot with one, each once, and returns their number. */
    private int gather(int window) {
      for (int table = 0; table < tables; table++) {
        long at = 2L * table * count + slot(window, table);
        long start = at == 2L * table * count ? 0 : slots.getAtIndex(INT, at - 1);
        runs[table] = start << 32 | slots.getAtIndex(INT, at);
      }
      metBy[window] = ++queries;
      int size = 0;
      for (int table = 0; table < tables; table++) {
        long members = (2L * table + 1) * count;
        for (int at = (int) (runs[table] >>> 32); at < (int) runs[table]; at++) {
          int other = slots.getAtIndex(INT, members + at);
          met[size] = other;
          size += metBy[other] == queries ? 0 : 1;
          metBy[other] = queries;
        }
      }
      return size;
    }
  }
}
