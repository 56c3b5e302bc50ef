package org.soundtoll.daemon.audio;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.Arrays;
import org.soundtoll.fingerprint.AudioFormat;

/** Tells from a transfer's first bytes whether it may be audio. It runs on an event loop. */
final class Sniffer {
  /** Enough for any container's signature, and for the brands of an MP4. */
  private static final int SIGNATURE_BYTES = 64;

  /** Nearly every FLAC frame and Ogg page is shorter. */
  private static final int LONG_BLOCK_BYTES = 32 << 10;

  /** The first byte of an MP3 or ADTS frame. */
  private static final byte SYNC = (byte) 0xff;

  /** How common objects start that are surely no audio: JPEG, PNG, GIF, PDF, gzip and so on. */
  private static final int[] OTHER_SIGNATURES = {
    0xffd8ffe0, 0xffd8ffe1, 0xffd8ffdb, 0x89504e47, 0x47494638, 0x25504446, 0x1f8b0800, 0x1f8b0808,
    0x774f4632, 0x774f4646, 0x1a45dfa3, 0x7f454c46, 0x4d5a9000, 0x3c21444f, 0x3c21646f, 0x3c68746d,
    0x3c3f786d
  };

  enum Answer {
    AUDIO,
    OTHER,
    NEEDS_MORE
  }

  private byte[] head = {};
  private int length;
  private int wanted = SIGNATURE_BYTES;
  private boolean atStart = true;
  private boolean seekingSync;
  private int skippedBytes;

  /** How far it looks on when the start is missing: past cover art, or to the next block. */
  private int patience;

  /** Takes from the buffer what it needs, and leaves the rest readable. */
  Answer offer(ByteBuf bytes) {
    if (atStart && length == 0 && bytes.readableBytes() >= Integer.BYTES && isOther(bytes)) {
      return Answer.OTHER;
    }
    while (bytes.isReadable()) {
      if (seekingSync && !skipToSync(bytes)) {
        return skippedBytes < AudioFormat.SNIFF_BYTES ? Answer.NEEDS_MORE : Answer.OTHER;
      }
      head = head.length < wanted ? Arrays.copyOf(head, wanted) : head;
      int count = Math.min(wanted - length, bytes.readableBytes());
      bytes.readBytes(head, length, count);
      length += count;
      if (length < wanted) {
        break;
      } else if (holdsAudio()) {
        return Answer.AUDIO;
      } else if (wanted == SIGNATURE_BYTES) {
        wanted = AudioFormat.SNIFF_BYTES;
        seekingSync = patience == 0 && Unpooled.wrappedBuffer(head).indexOf(0, length, SYNC) < 0;
        length = seekingSync ? 0 : length;
      } else if (patience > 0) {
        patience -= length;
        length = 0;
      } else {
        return Answer.OTHER;
      }
    }
    return Answer.NEEDS_MORE;
  }

  /** Passes over what holds no start of a frame, as text never does, without copying it. */
  private boolean skipToSync(ByteBuf bytes) {
    int reach = Math.min(bytes.readableBytes(), AudioFormat.SNIFF_BYTES - skippedBytes);
    int before = bytes.bytesBefore(reach, SYNC);
    seekingSync = before < 0;
    skippedBytes += seekingSync ? reach : before;
    bytes.skipBytes(seekingSync ? reach : before);
    return !seekingSync;
  }

  private static boolean isOther(ByteBuf bytes) {
    int first = bytes.getInt(bytes.readerIndex());
    for (int signature : OTHER_SIGNATURES) {
      if (first == signature) {
        return true;
      }
    }
    return false;
  }

  boolean holdsAudio() {
    return atStart
        ? AudioFormat.mayBeAudio(head, length)
        : AudioFormat.mayBeAudioBehindGap(head, length);
  }

  /** Starts again behind a gap. */
  void gap(boolean delivered) {
    if (atStart && wanted == SIGNATURE_BYTES) {
      patience = delivered ? AudioFormat.MAX_JUNK_BYTES : LONG_BLOCK_BYTES;
    }
    atStart = false;
    length = 0;
  }

  byte[] head() {
    return Arrays.copyOf(head, length);
  }
}
