package org.soundtoll.protocol.flow;

import io.netty.buffer.ByteBuf;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.packet.Segment;

/**
 * One direction of a connection. Places in it are 64-bit offsets from the first sequence number
 * that was met, so they do not wrap, and may be negative.
 */
final class TcpStream {
  static final long NONE = Long.MIN_VALUE;
  private static final int OVERHEAD_BYTES = 160;

  /**
   * A run of a segment that cannot be parsed yet.
   *
   * @param bytes empty for a run that the snap length cut off
   * @param needs how much of the other direction its sender had received, or {@link #NONE}
   */
  record Held(
      long offset, int length, byte[] bytes, long needs, long epochNanos, long sinceMillis) {
    long end() {
      return offset + length;
    }
  }

  /** Everything before this has been parsed, skipped or given up. */
  long next;

  /** Where the bytes that the parser has in hand begin. */
  long current;

  /** The parser does not want what lies before this. */
  long skipTo = NONE;

  long acknowledged = NONE;
  long firstAcknowledged = NONE;
  long fin = NONE;
  long heldBytes;

  /** {@link #next} is known to be where the bytes go on. */
  boolean started;

  boolean seen;

  /** It was waited for in vain: the mirror shows only the other direction. */
  boolean invisible;

  boolean finished;

  private boolean anchored;
  private int base;
  private long lastOffset = NONE;
  private int lastLength;
  private long lastHash;
  private @Nullable TreeMap<Long, Held> held;

  long offsetOf(int sequence) {
    if (!anchored) {
      anchored = true;
      base = sequence;
    }
    return next + (sequence - (base + (int) next));
  }

  void startAt(long offset) {
    started = true;
    next = offset;
    current = offset;
  }

  /** Whether a segment of the other direction that acknowledges this offset may be parsed. */
  boolean hasReached(long offset) {
    return started && (offset <= next || offset <= skipTo)
        || offset == NONE
        || finished
        || invisible;
  }

  /** Whether bytes at this offset can be parsed with no gap before them. */
  boolean continuesAt(long offset) {
    return started && (offset <= next || offset <= skipTo);
  }

  /** How far the bytes are known to have been sent, though none of them wait here. */
  long knownEnd() {
    return fin != NONE ? fin : acknowledged;
  }

  /** Keeps a hash of a segment that is parsed in place. */
  void rememberLast(long offset, Segment segment) {
    lastOffset = offset;
    lastLength = segment.to - segment.from;
    lastHash = hash(segment);
  }

  boolean contradictsLast(long offset, Segment segment) {
    return offset == lastOffset
        && segment.to - segment.from == lastLength
        && hash(segment) != lastHash;
  }

  private static long hash(Segment segment) {
    long hash = 0;
    int at = segment.from;
    for (; at + Long.BYTES <= segment.to; at += Long.BYTES) {
      hash = 31 * hash + segment.buffer.getLong(at);
    }
    for (; at < segment.to; at++) {
      hash = 31 * hash + segment.buffer.get(at);
    }
    return hash;
  }

  boolean holds() {
    return held != null;
  }

  @Nullable Held first() {
    return held == null ? null : held.firstEntry().getValue();
  }

  void removeFirst() {
    if (held != null) {
      heldBytes -= held.pollFirstEntry().getValue().bytes.length + OVERHEAD_BYTES;
      held = held.isEmpty() ? null : held;
    }
  }

  /**
   * Keeps those bytes of a run that are not held yet: the first copy wins.
   *
   * @param source null for a run that the snap length cut off
   * @return true if the run disagrees with bytes that are held
   */
  boolean hold(Held run, @Nullable ByteBuf source, int from) {
    TreeMap<Long, Held> runs = held == null ? new TreeMap<>() : held;
    boolean conflict = false;
    for (long at = started ? Math.max(run.offset, next) : run.offset; at < run.end(); ) {
      Map.Entry<Long, Held> floor = runs.floorEntry(at);
      Held before = floor != null && floor.getValue().end() > at ? floor.getValue() : null;
      Long after = before != null ? Long.valueOf(before.end()) : runs.higherKey(at);
      int length = (int) ((after == null ? run.end() : Math.min(run.end(), after)) - at);
      byte[] copy = new byte[source == null ? 0 : length];
      if (source != null) {
        source.getBytes(from + (int) (at - run.offset), copy);
      }
      if (before == null) {
        runs.put(at, new Held(at, length, copy, run.needs, run.epochNanos, run.sinceMillis));
        heldBytes += copy.length + OVERHEAD_BYTES;
      } else if (source != null && before.bytes.length > 0) {
        int start = (int) (at - before.offset);
        conflict |= !Arrays.equals(before.bytes, start, start + length, copy, 0, length);
      }
      at += length;
    }
    held = runs.isEmpty() ? null : runs;
    return conflict;
  }
}
