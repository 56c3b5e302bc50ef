package org.soundtoll.cluster.call;

import java.nio.ByteBuffer;
import org.soundtoll.cluster.grid.Caches;

/**
 * The size of a node's index, and the searches that it has answered.
 *
 * @param tracks by partition
 */
public record Holdings(int[] tracks, long windows, long fileBytes, long searches) {
  public byte[] encode() {
    ByteBuffer out = ByteBuffer.allocate(3 * Long.BYTES + tracks.length * Integer.BYTES);
    out.putLong(windows).putLong(fileBytes).putLong(searches).asIntBuffer().put(tracks);
    return out.array();
  }

  /** A node that is not serving yet says nothing, which reads as zeros. */
  public static Holdings decode(byte[] bytes) {
    int[] tracks = new int[Caches.PARTITIONS];
    if (bytes.length == 0) {
      return new Holdings(tracks, 0, 0, 0);
    }
    ByteBuffer in = ByteBuffer.wrap(bytes);
    Holdings holdings = new Holdings(tracks, in.getLong(), in.getLong(), in.getLong());
    in.asIntBuffer().get(tracks);
    return holdings;
  }
}
