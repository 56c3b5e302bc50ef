package org.soundtoll.search.tier;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.soundtoll.search.store.LiveSegment;
import org.soundtoll.search.store.Segment;
import org.soundtoll.search.store.Snapshot;
import org.soundtoll.search.store.TrackFile;
import org.soundtoll.search.store.TrackRecord;
import org.soundtoll.search.store.WindowPlan;

/**
 * What a search looks through: one commit, and the part of it that is in memory. Immutable, and
 * swapped whole when either changes.
 *
 * <p>A catalogue that fits the budget is in memory entirely, and has no cold tier. In a larger one
 * the hot tier is a second copy of the popular tracks, so moving a track rewrites no file.
 */
public final class Tiers implements AutoCloseable {
  /** The hot tier is rebuilt when one track in this many changes, or one of its better half. */
  private static final int CHURN = 50;

  private final Snapshot snapshot;
  private final List<LiveSegment> hot;
  private final List<LiveSegment> cold;
  private final AtomicInteger holders = new AtomicInteger(1);

  private Tiers(Snapshot snapshot, List<LiveSegment> hot, List<LiveSegment> cold) {
    this.snapshot = snapshot.retain();
    this.hot = List.copyOf(hot);
    this.cold = cold;
  }

  public static Tiers allCold(Snapshot snapshot) {
    return new Tiers(snapshot, List.of(), snapshot.segments());
  }

  /** The tiers for another commit, reusing what these have in memory. */
  public Tiers following(Snapshot next, long budgetBytes) {
    if (next.byteSize() <= budgetBytes) {
      return allHot(next);
    }
    List<LiveSegment> nextHot = new ArrayList<>();
    if (!cold.isEmpty()) {
      for (LiveSegment live : hot) {
        BitSet stale = stale(live.segment().tracks(), next);
        nextHot.add(new LiveSegment(live.segment().retain(), stale));
      }
    }
    return new Tiers(next, nextHot, next.segments());
  }

  private Tiers allHot(Snapshot next) {
    List<Segment> copied = snapshot.segments().stream().map(LiveSegment::segment).toList();
    List<LiveSegment> copies = new ArrayList<>();
    try {
      for (LiveSegment live : next.segments()) {
        int known = cold.isEmpty() ? copied.indexOf(live.segment()) : -1;
        Segment copy =
            known >= 0 ? hot.get(known).segment().retain() : live.segment().copyToMemory();
        copies.add(new LiveSegment(copy, live.removed()));
      }
    } catch (OutOfMemoryError e) {
      copies.forEach(live -> live.segment().close());
      throw e;
    }
    return new Tiers(next, copies, List.of());
  }

  private static BitSet stale(TrackFile copies, Snapshot next) {
    BitSet stale = new BitSet();
    for (int track = 0; track < copies.count(); track++) {
      TrackRecord copy = copies.record(track);
      TrackRecord original = next.find(copy.id(), false);
      stale.set(track, original == null || original.checksum() != copy.checksum());
    }
    return stale;
  }

  /**
   * The tiers with the most popular tracks that fit the budget in memory, or null when these are
   * close enough to that.
   */
  public @Nullable Tiers promoting(List<String> ranking, WindowPlan plan, long budgetBytes)
      throws IOException {
    if (cold.isEmpty()) {
      return null;
    }
    List<TrackRecord> wanted = new ArrayList<>();
    long room = budgetBytes - Segment.FIXED_BYTES;
    int newcomers = 0;
    boolean newLeader = false;
    for (String id : ranking) {
      TrackRecord inMemory = findHot(id);
      TrackRecord record = inMemory != null ? inMemory : snapshot.find(id, false);
      // A damaged track stays cold, and fails only the searches that nominate it.
      if (record != null && (inMemory != null || record.isIntact())) {
        record = record.withoutShifted();
        room -= Segment.bytesFor(record, plan);
        if (room < 0) {
          break;
        }
        wanted.add(record);
        newcomers += inMemory == null ? 1 : 0;
        newLeader |= inMemory == null && wanted.size() <= hotTracks() / 2;
      }
    }
    int changes = newcomers + Math.max(0, hotTracks() - wanted.size());
    if (!newLeader && changes <= wanted.size() / CHURN) {
      return null;
    }
    List<LiveSegment> nextHot =
        wanted.isEmpty()
            ? List.of()
            : List.of(new LiveSegment(Segment.inMemory(wanted, plan, budgetBytes), new BitSet()));
    return new Tiers(snapshot, nextHot, cold);
  }

  public Snapshot snapshot() {
    return snapshot;
  }

  public List<LiveSegment> hot() {
    return hot;
  }

  public List<LiveSegment> cold() {
    return cold;
  }

  public int hotTracks() {
    return hot.stream().mapToInt(LiveSegment::size).sum();
  }

  /** A track's record if it is in memory. */
  public @Nullable TrackRecord findHot(String id) {
    for (LiveSegment live : hot) {
      int track = live.find(id);
      if (track >= 0) {
        return live.segment().tracks().record(track);
      }
    }
    return null;
  }

  /** Adds a holder, unless the last one has already closed these tiers. */
  public boolean tryRetain() {
    return holders.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0;
  }

  @Override
  public void close() {
    if (holders.decrementAndGet() == 0) {
      hot.forEach(live -> live.segment().close());
      snapshot.close();
    }
  }
}
