package org.soundtoll.daemon.audio;

import java.util.concurrent.Semaphore;

/** A permit for each chunk that may wait for a decoder. */
final class Room extends Semaphore {
  private static final long serialVersionUID = 1;

  private int chunks;

  Room() {
    super(0);
  }

  /** Chunks that wait already stay, even above the new size. */
  synchronized void resize(long bytes) {
    int before = chunks;
    chunks = (int) (bytes / Pipe.CHUNK_BYTES);
    release(Math.max(0, chunks - before));
    reducePermits(Math.max(0, before - chunks));
  }

  synchronized long usedBytes() {
    return (long) (chunks - availablePermits()) * Pipe.CHUNK_BYTES;
  }
}
