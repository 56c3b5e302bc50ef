package org.soundtoll.daemon.cli;

import java.util.concurrent.locks.LockSupport;

/**
 * Keeps a long replay's memory near what is live. The JVM would rather grow its old generation, up
 * to a quarter of the machine, than collect the flows and audio that have ended there. The pauses
 * cost a file nothing, and would cost a live capture packets.
 */
public final class HeapTrimmer {
  private static final long FLOOR_BYTES = 200L << 20;
  private static final long INTERVAL_NANOS = 100_000_000;

  private HeapTrimmer() {}

  /** It runs until the process ends. */
  public static void start() {
    Thread.ofPlatform().daemon().name("heap-trimmer").start(HeapTrimmer::watch);
  }

  private static void watch() {
    Runtime heap = Runtime.getRuntime();
    long allowed = Math.max(FLOOR_BYTES, heap.totalMemory());
    while (true) {
      LockSupport.parkNanos(INTERVAL_NANOS);
      if (heap.totalMemory() > allowed) {
        // It also sizes the heap to what is live, with room to spare.
        System.gc();
        allowed = Math.max(FLOOR_BYTES, heap.totalMemory());
      }
    }
  }
}
