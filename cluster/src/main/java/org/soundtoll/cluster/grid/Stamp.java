package org.soundtoll.cluster.grid;

import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import org.soundtoll.search.store.TrackRecord;

/**
 * All that is known of a track but its bits. It differs whenever the track does, so an index that
 * keeps it as the track's digest can tell that its copy is stale.
 *
 * <pre>
 * "P" when preferred or else "-", the record's checksum in 8 hex digits, the digest
 * </pre>
 */
public record Stamp(boolean preferred, int checksum, String digest) {
  /** Stands in for a removed track, so that every node learns of the removal. */
  public static final String REMOVED = "";

  public static Stamp of(TrackRecord record, boolean preferred) {
    return new Stamp(preferred, record.checksum(), record.digest());
  }

  /** Null for a track that is absent or removed. */
  public static @Nullable Stamp parse(@Nullable String text) {
    return text == null || text.equals(REMOVED)
        ? null
        : new Stamp(text.charAt(0) == 'P', HexFormat.fromHexDigits(text, 1, 9), text.substring(9));
  }

  public String text() {
    return (preferred ? "P" : "-") + HexFormat.of().toHexDigits(checksum) + digest;
  }
}
