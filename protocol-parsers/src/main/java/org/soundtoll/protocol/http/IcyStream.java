package org.soundtoll.protocol.http;

import io.netty.buffer.ByteBuf;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.content.Feed;
import org.soundtoll.protocol.content.Origin;
import org.soundtoll.protocol.content.Site;
import org.soundtoll.protocol.core.Text;

/**
 * Internet radio. After each interval of audio comes a byte, and 16 times that many of metadata,
 * which is dropped unread. The stream never ends, so it is cut into transfers: once a cut is due,
 * where the metadata changes or an Ogg stream begins, which is between two tracks, and failing that
 * after twice the time, unless it is Ogg, which would be left without its headers.
 */
final class IcyStream implements Body {
  private static final String TITLE = "StreamTitle='";
  private static final String OGG_START = "OggS\000\002";
  private static final int UNIT_BYTES = 16;

  private enum State {
    AUDIO,
    LENGTH,
    METADATA,
    /** There is no metadata, or a gap took a block of unknown length. */
    UNFRAMED
  }

  private final Feed audio = new Feed();
  private final Site site;
  private final long intervalBytes;
  private State state;
  private long remaining;

  private int metadataHash;
  private int previousHash;
  private long startedMillis;
  private boolean ogg;

  /** The blocks in a gap were taken to be empty, and no block since has borne that out. */
  private boolean guessing;

  IcyStream(Site site, long intervalBytes) {
    this.site = site;
    this.intervalBytes = intervalBytes;
    this.state = intervalBytes > 0 ? State.AUDIO : State.UNFRAMED;
    this.remaining = intervalBytes;
    cut();
  }

  @Override
  public boolean data(ByteBuf bytes, int from, int to) {
    for (int at = from; at < to && audio.wanted(); ) {
      int end = at + (int) Math.min(remaining, to - at);
      switch (state) {
        case AUDIO -> {
          pass(bytes, at, end);
          remaining -= end - at;
          state = remaining == 0 ? State.LENGTH : state;
          at = end;
        }
        case LENGTH -> at = readLength(bytes, at, to);
        case METADATA -> at = readMetadata(bytes, at, end);
        case UNFRAMED -> at = findMetadata(bytes, at, to);
      }
    }
    return audio.wanted();
  }

  @Override
  public boolean gap(long length, boolean delivered) {
    long inside = state == State.UNFRAMED ? length : Math.min(length, remaining);
    long audioBytes = state == State.METADATA ? 0 : inside;
    long beyond = length - inside;
    if (state != State.UNFRAMED) {
      remaining -= inside;
      // Counted from the start of an interval, with its length byte as the last.
      long place = state == State.METADATA ? beyond : intervalBytes + beyond;
      if (remaining == 0) {
        long blocks = place / (intervalBytes + 1);
        guessing |= blocks > 0;
        audioBytes += beyond - blocks;
        remaining = intervalBytes - place % (intervalBytes + 1);
        state = remaining == 0 ? State.LENGTH : State.AUDIO;
      }
    }
    return audio.gap(audioBytes, delivered);
  }

  @Override
  public void end(boolean complete) {
    audio.end(complete);
  }

  private int readLength(ByteBuf bytes, int at, int to) {
    int units = bytes.getUnsignedByte(at);
    boolean checkable = to - at > TITLE.length();
    if (guessing && units > 0 && checkable && !Text.startsWith(bytes, at + 1, to, TITLE)) {
      state = State.UNFRAMED;
      return at;
    }
    state = units == 0 ? State.AUDIO : State.METADATA;
    remaining = units == 0 ? intervalBytes : (long) units * UNIT_BYTES;
    metadataHash = 1;
    return at + 1;
  }

  private int readMetadata(ByteBuf bytes, int from, int to) {
    for (int at = from; at < to; at++) {
      metadataHash = 31 * metadataHash + bytes.getByte(at);
    }
    remaining -= to - from;
    if (remaining == 0) {
      if (metadataHash != previousHash && isDue(1)) {
        cut();
      }
      previousHash = metadataHash;
      state = State.AUDIO;
      remaining = intervalBytes;
    }
    return to;
  }

  private int findMetadata(ByteBuf bytes, int from, int to) {
    int title = intervalBytes > 0 ? Text.indexOf(bytes, from + 1, to, TITLE) : -1;
    pass(bytes, from, title < 0 ? to : title - 1);
    if (title < 0) {
      return to;
    }
    state = State.LENGTH;
    remaining = 0;
    guessing = false;
    return title - 1;
  }

  private void pass(ByteBuf bytes, int from, int to) {
    int at = from;
    ogg |= Text.startsWith(bytes, from, to, OGG_START);
    if (isDue(1)) {
      int oggStart = Text.indexOf(bytes, from, to, OGG_START);
      at = Math.max(from, oggStart);
      if (audio.data(bytes, from, at) && (oggStart >= 0 || isDue(2) && !ogg)) {
        cut();
      }
    }
    audio.data(bytes, at, to);
  }

  private boolean isDue(int times) {
    return site.nowMillis() - startedMillis >= times * site.options().streamCut().toMillis();
  }

  private void cut() {
    startedMillis = site.nowMillis();
    audio.start(new Origin(site).open());
  }
}
