package org.soundtoll.protocol.hls;

import io.netty.buffer.ByteBuf;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.content.Origin;
import org.soundtoll.protocol.content.Peek;
import org.soundtoll.protocol.content.Tee;
import org.soundtoll.protocol.core.Text;
import org.soundtoll.protocol.join.ObjectKey;
import org.soundtoll.protocol.join.SegmentPlace;
import org.soundtoll.protocol.stream.Conversation;

/**
 * Tells playlists and segments from other downloads. A segment is one that a playlist named, or,
 * since the playlist may have come over TLS, one that looks like it and has a number in its name.
 */
public final class Segments implements Peek.Chooser {
  private static final String TIMESTAMP_TAG = "com.apple.streaming.transportStreamTimestamp";
  private static final int ID3_HEADER_BYTES = 10;

  /** As in seg-12-f1-a1.ts, where only the first number counts segments. */
  private static final Pattern RENDITION =
      Pattern.compile("(?:-[afv]\\d{1,2}){1,3}(?=\\.\\w{1,4}$)");

  private final Playlists playlists;
  private final Conversation flow;
  private final Origin origin;
  private final String path;
  private final long length;
  private final Supplier<Body> plain;

  private Segments(
      Playlists playlists,
      Conversation flow,
      Origin origin,
      String path,
      long length,
      Supplier<Body> plain) {
    this.playlists = playlists;
    this.flow = flow;
    this.origin = origin;
    this.path = path;
    this.length = length;
    this.plain = plain;
  }

  /**
   * The body for a whole download.
   *
   * @param path with its query, or empty if the request was not seen
   * @param length of the download, or -1
   * @param plain makes the body for one that is no segment
   */
  public static Body sort(
      Playlists playlists,
      Conversation flow,
      Origin origin,
      String path,
      long length,
      Supplier<Body> plain) {
    return new Peek(
        TransportStream.SNIFF_BYTES, new Segments(playlists, flow, origin, path, length, plain));
  }

  static String withoutQuery(String path) {
    int query = path.indexOf('?');
    return query < 0 ? path : path.substring(0, query);
  }

  @Override
  public Body choose(ByteBuf bytes, int from, int to, boolean afterGap) {
    if (Text.startsWith(bytes, from, to, "#EXTM3U")) {
      return new Tee(plain.get(), new PlaylistReader(playlists, origin, flow.hostPair(), path));
    }
    SegmentPlace place = playlists.find(flow.hostPair(), path);
    place = place != null ? place : guess(bytes, from, to, afterGap);
    if (place == null) {
      return plain.get();
    }
    Body segment = flow.joiner().segment(origin.site(), place);
    if (hasTag(bytes, from, to)) {
      segment = new Untagged(tagBytes(bytes, from), segment);
    }
    return origin.loop().listener().wantsContainers()
        ? new Tee(origin.deliver(), segment)
        : segment;
  }

  private @Nullable SegmentPlace guess(ByteBuf bytes, int from, int to, boolean afterGap) {
    boolean initialisation = isInitialisation(bytes, from, to);
    boolean fragment =
        Text.startsWith(bytes, from + 4, to, "styp")
            || Text.startsWith(bytes, from + 4, to, "moof");
    boolean packed = hasTag(bytes, from, to) && Text.indexOf(bytes, from, to, TIMESTAMP_TAG) >= 0;
    if (!initialisation
        && !fragment
        && !packed
        && !TransportStream.recognises(bytes, from, to, afterGap)) {
      return null;
    }
    flow.hurryNeighbours();
    SegmentPlace listed = playlists.find(flow.hostPair(), path);
    if (listed != null) {
      return listed;
    }
    Matcher rendition = RENDITION.matcher(withoutQuery(path));
    // A change of bit rate goes on in the same stream, but pictures and sound may come apart.
    boolean silent =
        rendition.find() && rendition.group().contains("v") && !rendition.group().contains("a");
    String name = rendition.replaceFirst("");
    int folderEnd = name.lastIndexOf('/') + 1;
    int end = name.lastIndexOf('.') > folderEnd ? name.lastIndexOf('.') : name.length();
    while (end > folderEnd && !Character.isDigit(name.charAt(end - 1))) {
      end--;
    }
    int start = end;
    while (start > folderEnd && Character.isDigit(name.charAt(start - 1))) {
      start--;
    }
    // An initialisation segment shares only its folder with the fragments.
    boolean fragmented = initialisation || fragment;
    ObjectKey stream =
        ObjectKey.of(flow.hostPair(), name.substring(0, fragmented ? folderEnd : start), silent);
    if (initialisation) {
      return new SegmentPlace(stream, SegmentPlace.INITIALISATION, false, false, true);
    }
    long number = path.isEmpty() ? playlists.nextUnnamed(stream) : Text.number(name, start);
    return number < 0 ? null : new SegmentPlace(stream, number, number == 0, false, fragmented);
  }

  /** An MP4 file that is nothing but its type and its index. */
  private boolean isInitialisation(ByteBuf bytes, int from, int to) {
    if (!Text.startsWith(bytes, from + 4, to, "ftyp")) {
      return false;
    }
    long index = from + bytes.getUnsignedInt(from);
    return index < to
        && Text.startsWith(bytes, (int) index + 4, to, "moov")
        && index - from + bytes.getUnsignedInt((int) index) == length;
  }

  private static boolean hasTag(ByteBuf bytes, int from, int to) {
    return to - from >= ID3_HEADER_BYTES && Text.startsWith(bytes, from, to, "ID3");
  }

  private static int tagBytes(ByteBuf bytes, int from) {
    int size = 0;
    for (int i = 6; i < ID3_HEADER_BYTES; i++) {
      size = size << 7 | bytes.getByte(from + i) & 0x7f;
    }
    return ID3_HEADER_BYTES + size;
  }

  /** Drops the tag that opens a segment of packed audio, so that frame follows frame. */
  private static final class Untagged implements Body {
    private final Body next;
    private long remaining;

    Untagged(int tagBytes, Body next) {
      this.remaining = tagBytes;
      this.next = next;
    }

    @Override
    public boolean data(ByteBuf bytes, int from, int to) {
      int start = from + (int) drop(to - from);
      return start == to || next.data(bytes, start, to);
    }

    @Override
    public boolean gap(long length, boolean delivered) {
      long rest = length - drop(length);
      return rest == 0 || next.gap(rest, delivered);
    }

    @Override
    public void end(boolean complete) {
      next.end(complete);
    }

    private long drop(long available) {
      long dropped = Math.min(remaining, available);
      remaining -= dropped;
      return dropped;
    }
  }
}
