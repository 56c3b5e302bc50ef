package org.soundtoll.licensing;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.sql.SQLException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.soundtoll.licensing.sql.Sql;

/**
 * The secret part of a receiver's link. It is derived, so that a mail that is sent again has the
 * same link and no table holds any.
 *
 * <p>A token is 30 bytes in URL-safe Base64: the version (1 byte), the charge's id (8), and the
 * first 21 of an HMAC-SHA256. That covers the time of the offer too, because a ledger restored from
 * a backup gives ids out again.
 */
final class LinkTokens {
  private static final byte VERSION = 1;
  private static final int BYTES = 30;
  private static final Pattern SHAPE = Pattern.compile("[A-Za-z0-9_-]{40}");

  private LinkTokens() {}

  static Optional<byte[]> key(Sql sql) throws SQLException {
    return sql.first(
        "SELECT value FROM setting WHERE name = 'link_key'",
        row -> HexFormat.of().parseHex(row.getString(1)));
  }

  static byte[] createKey(Sql sql) throws SQLException {
    byte[] key = new byte[32];
    new SecureRandom().nextBytes(key);
    sql.update(
        "INSERT INTO setting VALUES ('link_key', ?) ON CONFLICT (name) DO NOTHING",
        HexFormat.of().formatHex(key));
    return key(sql).orElseThrow();
  }

  static String of(byte[] key, Charge charge) {
    return Base64.getUrlEncoder().encodeToString(bytes(key, charge));
  }

  /** The charge that the token was made for, if it was made here. */
  static Optional<Charge> resolve(Sql sql, String token) throws SQLException {
    byte[] key = key(sql).orElse(null);
    if (key == null || !SHAPE.matcher(token).matches()) {
      return Optional.empty();
    }
    byte[] given = Base64.getUrlDecoder().decode(token);
    return Journal.find(sql, ByteBuffer.wrap(given).getLong(1))
        .filter(charge -> MessageDigest.isEqual(bytes(key, charge), given));
  }

  private static byte[] bytes(byte[] key, Charge charge) {
    ByteBuffer token = ByteBuffer.allocate(BYTES).put(VERSION).putLong(charge.id());
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(key, "HmacSHA256"));
      mac.update(token.array(), 0, token.position());
      byte[] time = ByteBuffer.allocate(8).putLong(charge.offeredAt().toEpochMilli()).array();
      return token.put(mac.doFinal(time), 0, token.remaining()).array();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every Java runtime has HmacSHA256", e);
    }
  }
}
