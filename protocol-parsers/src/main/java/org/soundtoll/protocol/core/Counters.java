package org.soundtoll.protocol.core;

import java.util.concurrent.atomic.AtomicLongArray;
import org.soundtoll.protocol.Carrier;
import org.soundtoll.protocol.WireCounter;

/** Counts with one writer at a time and any number of readers, so a count costs a plain store. */
public final class Counters {
  private static final int FIRST_CARRIER = WireCounter.values().length;

  private final AtomicLongArray values =
      new AtomicLongArray(FIRST_CARRIER + Carrier.values().length);

  public void count(WireCounter counter) {
    add(counter.ordinal(), 1);
  }

  public void add(WireCounter counter, long amount) {
    add(counter.ordinal(), amount);
  }

  public void countTransfer(Carrier carrier) {
    add(FIRST_CARRIER + carrier.ordinal(), 1);
  }

  public long get(WireCounter counter) {
    return values.getOpaque(counter.ordinal());
  }

  public long transfers(Carrier carrier) {
    return values.getOpaque(FIRST_CARRIER + carrier.ordinal());
  }

  private void add(int slot, long amount) {
    values.setOpaque(slot, values.getPlain(slot) + amount);
  }
}
