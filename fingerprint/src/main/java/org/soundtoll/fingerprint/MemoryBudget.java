package org.soundtoll.fingerprint;

import java.util.concurrent.atomic.AtomicLong;

/** The bytes that all open recordings may hold between them. Safe for any number of threads. */
public final class MemoryBudget {
  private final AtomicLong used = new AtomicLong();
  private final AtomicLong refusals = new AtomicLong();
  private volatile long limitBytes;

  public MemoryBudget(long limitBytes) {
    this.limitBytes = limitBytes;
  }

  public static MemoryBudget unlimited() {
    return new MemoryBudget(Long.MAX_VALUE);
  }

  /** What is taken already stays taken, even above the new limit. */
  public void resize(long limitBytes) {
    this.limitBytes = limitBytes;
  }

  /** Takes the bytes if they fit. */
  public boolean tryTake(long bytes) {
    if (used.addAndGet(bytes) <= limitBytes) {
      return true;
    }
    used.addAndGet(-bytes);
    refusals.incrementAndGet();
    return false;
  }

  public void give(long bytes) {
    used.addAndGet(-bytes);
  }

  /** How often bytes did not fit. */
  public long refusals() {
    return refusals.get();
  }

  public long usedBytes() {
    return used.get();
  }
}
