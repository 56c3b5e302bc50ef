package org.soundtoll.daemon.audio;

import java.util.concurrent.Semaphore;

/** A permit for each byte that may wait for a decoder. */
final class Room extends Semaphore {
  private static final long serialVersionUID = 1;

  private int size;

  Room() {
    super(0);
  }

  /** Bytes that wait already stay, even above the new size. */
  synchronized void resize(int bytes) {
    release(Math.max(0, bytes - size));
    reducePermits(Math.max(0, size - bytes));
    size = bytes;
  }

  synchronized long usedBytes() {
    return (long) size - availablePermits();
  }
}
