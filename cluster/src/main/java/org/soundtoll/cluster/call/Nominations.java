package org.soundtoll.cluster.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.soundtoll.search.Nomination;
import org.soundtoll.search.Tier;

/** A node's nominations, each as offset int64, rate float64, int32 n, and n bytes of the id. */
public final class Nominations {
  private Nominations() {}

  public static byte[] encode(List<Nomination> found) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (Nomination one : found) {
      byte[] id = one.trackId().getBytes(UTF_8);
      ByteBuffer bytes = ByteBuffer.allocate(20 + id.length).putLong(one.offset());
      out.writeBytes(bytes.putDouble(one.bitErrorRate()).putInt(id.length).put(id).array());
    }
    return out.toByteArray();
  }

  public static List<Nomination> decode(byte[] bytes) {
    List<Nomination> found = new ArrayList<>();
    for (ByteBuffer in = ByteBuffer.wrap(bytes); in.hasRemaining(); ) {
      long offset = in.getLong();
      double rate = in.getDouble();
      byte[] id = new byte[in.getInt()];
      in.get(id);
      found.add(new Nomination(new String(id, UTF_8), offset, rate, Tier.COLD));
    }
    return found;
  }
}
