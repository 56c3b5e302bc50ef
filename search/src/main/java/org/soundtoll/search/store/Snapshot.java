package org.soundtoll.search.store;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The catalogue as one commit left it. Its segments and their records stay readable until it is
 * closed, whatever is committed or merged meanwhile.
 */
public final class Snapshot implements AutoCloseable {
  private final Manifest manifest;
  private final List<LiveSegment> segments;
  private final AtomicInteger holders = new AtomicInteger(1);

  /** Takes over one hold on each segment. They are in the order of the manifest's entries. */
  Snapshot(Manifest manifest, List<LiveSegment> segments) {
    this.manifest = manifest;
    this.segments = List.copyOf(segments);
  }

  Manifest manifest() {
    return manifest;
  }

  /** Differs after every commit. */
  public long generation() {
    return manifest.generation();
  }

  public List<LiveSegment> segments() {
    return segments;
  }

  public int size() {
    return segments.stream().mapToInt(LiveSegment::size).sum();
  }

  public long byteSize() {
    return segments.stream().mapToLong(live -> live.segment().byteSize()).sum();
  }

  public boolean isPreferred(String id) {
    return manifest.preferred().contains(id);
  }

  /** A track's record, after testing its checksum if asked to, or null. */
  public @Nullable TrackRecord find(String id, boolean tested) {
    for (LiveSegment live : segments) {
      int track = live.find(id);
      if (track >= 0) {
        TrackFile tracks = live.segment().tracks();
        return tested ? tracks.intactRecord(track) : tracks.record(track);
      }
    }
    return null;
  }

  /** Every track, in no particular order. */
  public Stream<TrackRecord> records() {
    return segments.stream()
        .flatMap(live -> live.tracks().mapToObj(live.segment().tracks()::record));
  }

  /** The same, after testing every byte of each. */
  public Stream<TrackRecord> whollyIntactRecords() {
    return segments.stream()
        .flatMap(live -> live.tracks().mapToObj(live.segment().tracks()::whollyIntactRecord));
  }

  /** Adds a holder. The caller must be one already. */
  public Snapshot retain() {
    holders.incrementAndGet();
    return this;
  }

  @Override
  public void close() {
    if (holders.decrementAndGet() == 0) {
      segments.forEach(live -> live.segment().close());
    }
  }
}
