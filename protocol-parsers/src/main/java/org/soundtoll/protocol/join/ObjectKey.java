package org.soundtoll.protocol.join;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** Stands for an object's name, which is never kept: half of a SHA-256, so none can be forged. */
public record ObjectKey(long high, long low) {
  public static ObjectKey of(Object... parts) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      for (Object part : parts) {
        digest.update(part.toString().getBytes(StandardCharsets.UTF_8));
        digest.update((byte) '\n');
      }
      ByteBuffer hash = ByteBuffer.wrap(digest.digest());
      return new ObjectKey(hash.getLong(), hash.getLong());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
