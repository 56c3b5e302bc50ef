package org.soundtoll.protocol.packet;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.core.Counters;

/** Puts IPv4 and IPv6 fragments together. Where they overlap, the first copy of a byte wins. */
final class Fragments {
  /** Short, because IPv4's 16-bit ids come round again quickly between two tunnel ends. */
  private static final long TIMEOUT_MILLIS = 10_000;

  /** On a busy link they come round sooner still. No packet's fragments lie this far apart. */
  private static final int MAX_PACKETS_BETWEEN = 8192;

  private static final int REMEMBERED_PACKETS = 32;
  private static final int MAX_PACKET_BYTES = 65_535;
  private static final int OVERHEAD_BYTES = 256;

  record Key(long source, long destination, int id) {}

  private static final class Partial {
    final TreeMap<Integer, byte[]> runs = new TreeMap<>();
    long startedMillis;
    long number;
    int length = -1;
    int covered;
    int charged;
  }

  private final LinkedHashMap<Key, Partial> partials = new LinkedHashMap<>();

  /** So that a mirror's second copy of a last fragment does not wait for the id's next packet. */
  private final LinkedHashMap<Key, byte[]> completed = new LinkedHashMap<>();

  private final LongSupplier maxBytes;
  private final Counters counters;
  private long nowMillis;
  private long packets;

  Fragments(LongSupplier maxBytes, Counters counters) {
    this.maxBytes = maxBytes;
    this.counters = counters;
  }

  /** Returns the payload of the whole packet, if this fragment completes it. */
  byte @Nullable [] add(Key key, int offset, byte[] bytes, boolean more) {
    int end = offset + bytes.length;
    if (end > MAX_PACKET_BYTES || bytes.length == 0) {
      counters.count(WireCounter.MALFORMED_PACKET);
      return null;
    }
    Partial partial = partials.get(key);
    if (partial != null && packets - partial.number > MAX_PACKETS_BETWEEN) {
      counters.count(WireCounter.FRAGMENT_TIMEOUT);
      partials.remove(key);
      release(partial);
      partial = null;
    }
    if (partial == null) {
      byte[] before = completed.get(key);
      if (before != null
          && end <= before.length
          && Arrays.equals(before, offset, end, bytes, 0, bytes.length)) {
        return null;
      }
      partial = new Partial();
      partial.number = ++packets;
      partial.startedMillis = nowMillis;
      partials.put(key, partial);
    }
    if (!more && partial.length < 0) {
      partial.length = end;
    }
    insert(partial, offset, bytes);
    Map.Entry<Integer, byte[]> last = partial.runs.lastEntry();
    if (partial.covered == partial.length
        && last.getKey() + last.getValue().length == partial.length) {
      partials.remove(key);
      release(partial);
      byte[] whole = new byte[partial.length];
      partial.runs.forEach((at, run) -> System.arraycopy(run, 0, whole, at, run.length));
      completed.putLast(key, whole);
      if (completed.size() > REMEMBERED_PACKETS) {
        completed.pollFirstEntry();
      }
      return whole;
    }
    while (counters.get(WireCounter.FRAGMENT_BYTES) > maxBytes.getAsLong()) {
      dropOldest(WireCounter.MAX_FRAGMENT_BYTES);
    }
    return null;
  }

  void expire(long nowMillis) {
    this.nowMillis = nowMillis;
    while (!partials.isEmpty()
        && nowMillis - partials.firstEntry().getValue().startedMillis > TIMEOUT_MILLIS) {
      dropOldest(WireCounter.FRAGMENT_TIMEOUT);
    }
  }

  private void insert(Partial partial, int offset, byte[] bytes) {
    int end = offset + bytes.length;
    boolean conflict = false;
    for (int at = offset; at < end; ) {
      Map.Entry<Integer, byte[]> before = partial.runs.floorEntry(at);
      int stop;
      if (before != null && before.getKey() + before.getValue().length > at) {
        int start = before.getKey();
        stop = Math.min(end, start + before.getValue().length);
        conflict |=
            !Arrays.equals(
                before.getValue(), at - start, stop - start, bytes, at - offset, stop - offset);
      } else {
        Integer after = partial.runs.higherKey(at);
        stop = after == null ? end : Math.min(end, after);
        partial.runs.put(at, Arrays.copyOfRange(bytes, at - offset, stop - offset));
        partial.covered += stop - at;
        partial.charged += stop - at + OVERHEAD_BYTES;
        counters.add(WireCounter.FRAGMENT_BYTES, stop - at + OVERHEAD_BYTES);
      }
      at = stop;
    }
    if (conflict) {
      counters.count(WireCounter.CONFLICTING_OVERLAP);
    }
  }

  private void dropOldest(WireCounter reason) {
    counters.count(reason);
    release(partials.pollFirstEntry().getValue());
  }

  private void release(Partial partial) {
    counters.add(WireCounter.FRAGMENT_BYTES, -partial.charged);
  }
}
