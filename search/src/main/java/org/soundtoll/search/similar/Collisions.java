package org.soundtoll.search.similar;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.soundtoll.search.index.Parallel;

/**
 * Brings together the points that have the same hash, however many there are. A hash's low bits
 * choose a partition, and as many of its high bits as fit are kept above the point in one number.
 * Partitions overflow into one nameless file, and each is sorted alone. Safe for several threads.
 */
final class Collisions implements AutoCloseable {
  private static final int MIN_PARTITIONS = 64;
  private static final int PARTITION_POINTS = 1 << 20;
  private static final int MIN_BUFFER_POINTS = 64;

  /** Takes two or more points with one hash, in rising order. The array is lent for the call. */
  interface Groups {
    void accept(long[] points, int from, int to);
  }

  private final long pointMask;
  private final Path scratchFolder;
  private final Partition[] partitions;
  private final int bufferPoints;
  private @Nullable FileChannel overflow;
  private long overflowBytes;

  /**
   * @param pointBits every point fits in so many bits
   * @param memoryPoints how many points may wait in memory
   */
  Collisions(long expectedPoints, int pointBits, long memoryPoints, Path scratchFolder) {
    this.pointMask = (1L << pointBits) - 1;
    this.scratchFolder = scratchFolder;
    long wanted = Math.max(MIN_PARTITIONS, 2 * expectedPoints / PARTITION_POINTS);
    this.partitions = new Partition[(int) Long.highestOneBit(wanted)];
    this.bufferPoints = Math.clamp(memoryPoints / partitions.length, MIN_BUFFER_POINTS, 1 << 24);
    Arrays.setAll(partitions, number -> new Partition());
  }

  /** Spreads every bit of a number over all the bits of its hash. */
  static long mix(long value) {
    long mixed = (value ^ value >>> 32) * 0xD6E8FEB86659FD93L;
    mixed = (mixed ^ mixed >>> 32) * 0xD6E8FEB86659FD93L;
    return mixed ^ mixed >>> 32;
  }

  void add(long hash, long point) {
    partitions[(int) hash & (partitions.length - 1)].add(hash & ~pointMask | point);
  }

  /** Gives every group, from several threads, and forgets the points. */
  void drain(Groups groups) {
    Parallel.forEach(
        partitions.length,
        number -> {
          long[] points = partitions[number].take();
          Arrays.sort(points);
          for (int from = 0, to = 0; from < points.length; from = to) {
            long hash = points[from] & ~pointMask;
            while (to < points.length && (points[to] & ~pointMask) == hash) {
              points[to++] &= pointMask;
            }
            if (to - from > 1) {
              groups.accept(points, from, to);
            }
          }
        });
    synchronized (this) {
      overflowBytes = 0;
    }
  }

  private synchronized FileChannel overflow() throws IOException {
    if (overflow == null) {
      // On Linux this unlinks the file at once, so not even kill -9 leaves it behind.
      overflow =
          FileChannel.open(
              Files.createTempFile(scratchFolder, "audit", ".scratch"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    return overflow;
  }

  private synchronized long reserve(int bytes) {
    overflowBytes += bytes;
    return overflowBytes - bytes;
  }

  private UncheckedIOException scratchFailed(IOException e) {
    return new UncheckedIOException(
        new IOException("cannot use scratch space in " + scratchFolder + ": " + e.getMessage(), e));
  }

  @Override
  public synchronized void close() throws IOException {
    if (overflow != null) {
      overflow.close();
    }
  }

  private final class Partition {
    private final List<Long> chunks = new ArrayList<>();
    private long[] buffer = new long[MIN_BUFFER_POINTS];
    private int count;

    synchronized void add(long entry) {
      if (count == bufferPoints) {
        spill();
      } else if (count == buffer.length) {
        buffer = Arrays.copyOf(buffer, Math.min(bufferPoints, 2 * count));
      }
      buffer[count++] = entry;
    }

    private void spill() {
      ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * count);
      bytes.asLongBuffer().put(buffer);
      long offset = reserve(bytes.capacity());
      try {
        while (bytes.hasRemaining()) {
          overflow().write(bytes, offset + bytes.position());
        }
      } catch (IOException e) {
        throw scratchFailed(e);
      }
      chunks.add(offset);
      count = 0;
    }

    synchronized long[] take() {
      long[] all = new long[count + chunks.size() * bufferPoints];
      System.arraycopy(buffer, 0, all, 0, count);
      for (long offset : chunks) {
        read(offset).asLongBuffer().get(all, count, bufferPoints);
        count += bufferPoints;
      }
      chunks.clear();
      count = 0;
      return all;
    }

    private ByteBuffer read(long offset) {
      ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * bufferPoints);
      try {
        while (bytes.hasRemaining()) {
          if (overflow().read(bytes, offset + bytes.position()) < 0) {
            throw new EOFException("the file was cut short");
          }
        }
      } catch (IOException e) {
        throw scratchFailed(e);
      }
      return bytes.flip();
    }
  }
}
