package org.soundtoll.protocol.hls;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.content.Feed;

/**
 * Takes the first audio stream out of an MPEG transport stream. It goes by the stream id at the
 * start of each PES packet rather than by the programme tables, so it can begin anywhere.
 */
public final class TransportStream implements Body {
  private static final int PACKET_BYTES = 188;
  private static final int PACKETS_TO_RECOGNISE = 5;
  public static final int SNIFF_BYTES = PACKETS_TO_RECOGNISE * PACKET_BYTES;
  private static final byte SYNC = 0x47;

  /** Cover art may travel as a video frame. More than this is a film. */
  private static final int MAX_PICTURE_BYTES = 1 << 20;

  private final ByteBuf split = Unpooled.wrappedBuffer(new byte[PACKET_BYTES]).clear();
  private final Feed audio;
  private int audioPid = -1;
  private int videoPid = -1;
  private long totalBytes;
  private long audioBytes;
  private long videoBytes;
  private boolean searching;

  public TransportStream(Body audio) {
    this.audio = new Feed(audio);
  }

  /** Whether an object that begins with these bytes, up to {@link #SNIFF_BYTES}, is one. */
  public static boolean recognises(ByteBuf bytes, int from, int to, boolean afterGap) {
    for (int start = from; start < from + (afterGap ? PACKET_BYTES : 1); start++) {
      int packets = 0;
      for (int at = start; at < to && bytes.getByte(at) == SYNC; at += PACKET_BYTES) {
        packets++;
      }
      // A stream opens with a table, on a packet id below 256.
      if (packets == PACKETS_TO_RECOGNISE && (afterGap || bytes.getByte(start + 1) == 0x40)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public boolean data(ByteBuf bytes, int from, int to) {
    totalBytes += to - from;
    for (int at = from; at < to && audio.wanted(); ) {
      if (split.isReadable() || !searching && bytes.getByte(at) == SYNC && to - at < PACKET_BYTES) {
        int taken = Math.min(to - at, split.writableBytes());
        split.writeBytes(bytes, at, taken);
        at += taken;
        if (!split.isWritable()) {
          packet(split, 0);
          split.clear();
        }
      } else if (bytes.getByte(at) != SYNC || searching && !syncsAgain(bytes, at, to)) {
        searching = true;
        at++;
      } else if (searching) {
        searching = false;
      } else {
        packet(bytes, at);
        at += PACKET_BYTES;
      }
    }
    return audio.wanted();
  }

  /** How much audio the gap held can only be estimated, from its share so far. */
  @Override
  public boolean gap(long length, boolean delivered) {
    split.clear();
    searching = true;
    double share = audioBytes == 0 ? 1 : (double) audioBytes / totalBytes;
    return audio.gap(Math.max(1, Math.round(length * share)), delivered);
  }

  @Override
  public void end(boolean complete) {
    audio.end(complete);
  }

  private static boolean syncsAgain(ByteBuf bytes, int at, int to) {
    return at + PACKET_BYTES >= to || bytes.getByte(at + PACKET_BYTES) == SYNC;
  }

  private void packet(ByteBuf bytes, int start) {
    int header = bytes.getInt(start);
    int pid = header >> 8 & 0x1fff;
    int end = start + PACKET_BYTES;
    int at = start + 4 + ((header & 0x20) != 0 ? 1 + bytes.getUnsignedByte(start + 4) : 0);
    // It must have a payload that is not scrambled.
    if ((header & 0xd0) != 0x10 || at >= end) {
      return;
    }
    if ((header & 0x40_0000) != 0 && end - at >= 9 && bytes.getMedium(at) == 1) {
      int streamId = bytes.getUnsignedByte(at + 3);
      audioPid = audioPid < 0 && (streamId & 0xe0) == 0xc0 ? pid : audioPid;
      videoPid = (streamId & 0xf0) == 0xe0 ? pid : videoPid;
      at = Math.min(end, at + 9 + bytes.getUnsignedByte(at + 8));
    }
    if (pid == audioPid) {
      audioBytes += end - at;
      audio.data(bytes, at, end);
    } else if (pid == videoPid) {
      videoBytes += end - at;
      if (videoBytes > MAX_PICTURE_BYTES + audioBytes) {
        audio.end(false);
      }
    }
  }
}
