package org.soundtoll.protocol.hls;

import java.util.LinkedHashMap;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.join.ObjectKey;
import org.soundtoll.protocol.join.SegmentPlace;

/** The segments that recent playlists named, by a hash of their address. Shared by all loops. */
public final class Playlists {
  /** About 16 MiB. A segment that has been forgotten is still known by its content. */
  private static final int MAX_SEGMENTS = 100_000;

  private final LinkedHashMap<ObjectKey, SegmentPlace> places = new LinkedHashMap<>();
  private volatile boolean empty = true;

  synchronized void add(ObjectKey segment, SegmentPlace place) {
    places.putLast(segment, place);
    empty = false;
    if (places.size() > MAX_SEGMENTS) {
      places.pollFirstEntry();
    }
  }

  @Nullable SegmentPlace find(long hostPair, String path) {
    return empty ? null : find(key(hostPair, path));
  }

  synchronized @Nullable SegmentPlace find(ObjectKey segment) {
    return places.get(segment);
  }

  /** Numbers a stream's segments as they come, for when their requests are not visible. */
  synchronized long nextUnnamed(ObjectKey stream) {
    SegmentPlace before = places.get(stream);
    long number = before == null ? 0 : before.number() + 1;
    add(stream, new SegmentPlace(stream, number, false, false, false));
    return number;
  }

  static ObjectKey key(long hostPair, String path) {
    return ObjectKey.of(hostPair, path);
  }
}
