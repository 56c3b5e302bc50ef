package org.soundtoll.bench.cluster;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.apache.ignite.IgniteCache;
import org.apache.ignite.Ignition;
import org.apache.ignite.lang.IgniteCallable;
import org.soundtoll.cluster.call.PackedSnippet;
import org.soundtoll.cluster.placement.Placement;
import org.soundtoll.cluster.placement.Share;
import org.soundtoll.search.index.Windows;

/**
 * The benchmark's call to a node: one query, for all the shares that the node has. A node builds a
 * share when it is first asked, from the windows in Ignite, and counts every call that it gets.
 */
final class ShareJob implements IgniteCallable<Long> {
  static final String CACHE = "bench-windows";
  static final String COUNT = "count";
  static final int CHUNK_WINDOWS = 2048;

  private static final long serialVersionUID = 1;
  private static final Map<String, Share> SHARES = new HashMap<>();
  private static long calls;

  private final String placement;
  private final int[] shares;
  private final byte[] query;

  /**
   * @param query a window, or a packed snippet
   */
  ShareJob(String placement, int[] shares, byte[] query) {
    this.placement = placement;
    this.shares = shares;
    this.query = query;
  }

  /** Asks for the node's count, and is not counted. */
  static final class Count implements IgniteCallable<Long> {
    private static final long serialVersionUID = 1;

    @Override
    public Long call() {
      synchronized (SHARES) {
        return calls;
      }
    }
  }

  @Override
  public Long call() throws IOException, ClassNotFoundException {
    synchronized (SHARES) {
      calls++;
      long best = Share.MISS;
      for (int number : shares) {
        best = Math.min(best, search(share(number)));
      }
      return best;
    }
  }

  private long search(Share share) {
    if (query.length == PackedSnippet.BYTES) {
      return share.nearest(PackedSnippet.unpack(query));
    }
    long[] words = new long[Windows.WORDS];
    ByteBuffer.wrap(query).asLongBuffer().get(words);
    return share.nearest(words);
  }

  private Share share(int number) throws IOException, ClassNotFoundException {
    Share share = SHARES.get(placement + number);
    if (share != null) {
      return share;
    }
    IgniteCache<String, byte[]> cache = Ignition.localIgnite().cache(CACHE);
    try (Arena arena = Arena.ofShared();
        var in = new ObjectInputStream(new ByteArrayInputStream(cache.get(placement)))) {
      Windows all = Windows.allocate(ByteBuffer.wrap(cache.get(COUNT)).getInt(), arena);
      for (int from = 0; from < all.count(); from += CHUNK_WINDOWS) {
        MemorySegment chunk = MemorySegment.ofArray(cache.get(String.valueOf(from)));
        all.slice(from, all.count()).memory().copyFrom(chunk);
      }
      share = new Share(all, (Placement) in.readObject(), number, Arena.global());
    }
    SHARES.put(placement + number, share);
    return share;
  }
}
