package org.soundtoll.protocol.hls;

import io.netty.buffer.ByteBuf;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.core.Account;
import org.soundtoll.protocol.core.Lines;
import org.soundtoll.protocol.core.Text;
import org.soundtoll.protocol.join.ObjectKey;
import org.soundtoll.protocol.join.SegmentPlace;

/** Learns from a media playlist which objects are segments, and in what order. */
final class PlaylistReader implements Body {
  private static final int MAX_SEGMENTS = 4096;
  private static final int SEGMENT_BYTES = 40;
  private static final String SEQUENCE = "#EXT-X-MEDIA-SEQUENCE:";
  private static final String MAP_URI = "URI=\"";

  private final List<ObjectKey> segments = new ArrayList<>();
  private final Playlists playlists;
  private final Account account;
  private final Lines lines;
  private final long hostPair;
  private final String path;
  private @Nullable ObjectKey initialisation;
  private long firstNumber;
  private boolean hls;
  private boolean ended;

  /** Byte ranges of one file are joined as ranges, and encrypted segments are of no use. */
  private boolean unusable;

  PlaylistReader(Playlists playlists, Account account, long hostPair, String path) {
    this.playlists = playlists;
    this.account = account;
    this.lines = new Lines(account);
    this.hostPair = hostPair;
    this.path = path;
  }

  @Override
  public boolean data(ByteBuf bytes, int from, int to) {
    for (int at = from; at < to; ) {
      at = lines.read(bytes, at, to);
      String line = lines.take();
      if (line != null) {
        read(line.strip());
      }
      if (unusable || segments.size() == MAX_SEGMENTS) {
        end(false);
        return false;
      }
    }
    return true;
  }

  @Override
  public boolean gap(long length, boolean delivered) {
    unusable = true;
    end(false);
    return false;
  }

  @Override
  public void end(boolean complete) {
    String unfinished = lines.clear();
    if (complete) {
      read(unfinished.strip());
    }
    account.charge((long) -SEGMENT_BYTES * segments.size());
    if (!hls || unusable || segments.isEmpty()) {
      return;
    }
    ObjectKey stream = stream();
    boolean fragmented = initialisation != null;
    if (initialisation != null) {
      playlists.add(
          initialisation,
          new SegmentPlace(stream, SegmentPlace.INITIALISATION, false, false, true));
    }
    for (int i = 0; i < segments.size(); i++) {
      boolean last = ended && i == segments.size() - 1;
      playlists.add(
          segments.get(i),
          new SegmentPlace(stream, firstNumber + i, ended && i == 0, last, fragmented));
    }
  }

  /**
   * A live playlist's query may change at each reload. A finished one's may name the track, and its
   * first segment may be a jingle that others open with too.
   */
  private ObjectKey stream() {
    ObjectKey middle = segments.get(segments.size() / 2);
    SegmentPlace known = playlists.find(segments.getFirst());
    return known != null && (!known.first() || playlists.find(middle) != null)
        ? known.stream()
        : ObjectKey.of("playlist", hostPair, Segments.withoutQuery(path), ended ? middle : "");
  }

  private void read(String line) {
    if (line.startsWith("#EXT-X-TARGETDURATION")) {
      hls = true;
    } else if (line.startsWith(SEQUENCE)) {
      firstNumber = Math.max(0, Text.number(line, SEQUENCE.length()));
    } else if (line.startsWith("#EXT-X-ENDLIST")) {
      ended = true;
    } else if (line.startsWith("#EXT-X-BYTERANGE") || line.startsWith("#EXT-X-KEY:METHOD=AES")) {
      unusable = true;
    } else if (line.startsWith("#EXT-X-MAP:") && line.contains(MAP_URI)) {
      int start = line.indexOf(MAP_URI) + MAP_URI.length();
      initialisation = resolve(line.substring(start, Math.max(start, line.indexOf('"', start))));
    } else if (!line.isEmpty() && !line.startsWith("#")) {
      segments.add(resolve(line));
      account.charge(SEGMENT_BYTES);
    }
  }

  private ObjectKey resolve(String reference) {
    try {
      URI uri =
          new URI(Segments.withoutQuery(path)).resolve(new URI(reference.replace(" ", "%20")));
      String query = uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery();
      return Playlists.key(hostPair, uri.getRawPath() + query);
    } catch (URISyntaxException e) {
      return Playlists.key(hostPair, reference);
    }
  }
}
