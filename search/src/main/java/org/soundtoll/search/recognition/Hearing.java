package org.soundtoll.search.recognition;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.Snippet;
import org.soundtoll.fingerprint.Spans;

/**
 * The latest snippets of a recording, so that a track that is nominated late can be compared with
 * what came before. Each snippet stands for the time up to halfway to its neighbours.
 */
final class Hearing {
  /** Across a gap, a snippet stands for no more than this to either side. */
  static final long MAX_REACH = Hifp.samples(10);

  /** More than all the slots that a recording can still go back to. */
  private static final int MAX_SNIPPETS = 128;

  private final NavigableMap<Integer, Heard> bySlot = new TreeMap<>();
  private final Spans sound = new Spans();
  private long settledTo;

  void add(Heard heard) {
    bySlot.put(heard.slot, heard);
    if (bySlot.size() > MAX_SNIPPETS) {
      settleOldest(Long.MAX_VALUE);
    }
  }

  NavigableMap<Integer, Heard> bySlot() {
    return bySlot;
  }

  @Nullable Heard before(int slot) {
    Map.Entry<Integer, Heard> entry = bySlot.lowerEntry(slot);
    return entry == null ? null : entry.getValue();
  }

  /** Where the recording is not silent. No snippet is kept after this. */
  Spans finish(long length) {
    while (!bySlot.isEmpty()) {
      settleOldest(length);
    }
    return sound;
  }

  private void settleOldest(long length) {
    Heard oldest = bySlot.pollFirstEntry().getValue();
    long to = bySlot.isEmpty() ? length : Heard.between(oldest.slot, bySlot.firstKey());
    if (!oldest.isSilent()) {
      sound.add(
          Math.max(settledTo, oldest.start - MAX_REACH),
          Math.min(to, oldest.start + Snippet.SAMPLES + MAX_REACH));
    }
    settledTo = to;
  }
}
