package org.soundtoll.cluster.call;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import org.soundtoll.cluster.grid.Caches;

/**
 * What a node says, and how far that goes.
 *
 * @param vouched the partitions that it owns and has indexed; it says nothing of the others
 * @param generation every commit up to this one is in its index
 */
public record Answer(BitSet vouched, long generation, byte[] body) {
  private static final int FLAG_BYTES = Caches.PARTITIONS / Byte.SIZE;

  byte[] encode() {
    return ByteBuffer.allocate(FLAG_BYTES + Long.BYTES + body.length)
        .put(Arrays.copyOf(vouched.toByteArray(), FLAG_BYTES))
        .putLong(generation)
        .put(body)
        .array();
  }

  static Answer decode(byte[] bytes) {
    return new Answer(
        BitSet.valueOf(ByteBuffer.wrap(bytes, 0, FLAG_BYTES)),
        ByteBuffer.wrap(bytes).getLong(FLAG_BYTES),
        Arrays.copyOfRange(bytes, FLAG_BYTES + Long.BYTES, bytes.length));
  }
}
