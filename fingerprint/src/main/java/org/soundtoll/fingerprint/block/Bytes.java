package org.soundtoll.fingerprint.block;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
import org.soundtoll.fingerprint.AudioInput;
import org.soundtoll.fingerprint.AudioInput.Gap;
import org.soundtoll.fingerprint.UnreadableAudioException;

/**
 * A window that moves forward over an input with gaps. {@link #fill} brings bytes into view, and
 * the readers take offsets from the window's start. Numbers are big-endian unless named {@code le}.
 */
public final class Bytes {
  private static final int FIRST_CAPACITY = 32 << 10;
  private static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private final AudioInput input;
  private byte[] buffer;
  private int start;
  private int limit;
  private long position;
  private boolean ended;

  /** What is left of the gap that follows the buffered bytes. */
  private long gapAhead;

  private boolean gapDelivered;
  private Missing missing = Missing.NONE;

  public Bytes(AudioInput input, long position) {
    this(input, new byte[FIRST_CAPACITY]);
    this.position = position;
  }

  private Bytes(AudioInput input, byte[] buffer) {
    this.input = input;
    this.buffer = buffer;
  }

  /** A view of bytes already in memory. */
  public static Bytes of(byte[] data, int length) {
    Bytes bytes = new Bytes((into, offset, count) -> -1, data);
    bytes.limit = length;
    bytes.ended = true;
    return bytes;
  }

  /** The offset in the file of the window's start, gaps included. */
  public long position() {
    return position;
  }

  public int available() {
    return limit - start;
  }

  /** The gaps passed so far. */
  public Missing missing() {
    return missing;
  }

  /** Brings that many bytes into view. False when a gap or the end comes first. */
  public boolean fill(int count) throws IOException {
    while (available() < count) {
      if (ended || gapAhead > 0) {
        return false;
      }
      if (limit == buffer.length || start == limit) {
        makeRoom();
      }
      int read = input.read(buffer, limit, buffer.length - limit);
      if (read > 0) {
        limit += read;
      } else if (read < 0) {
        ended = true;
      } else {
        Gap gap = input.takeGap();
        gapAhead = gap.length();
        gapDelivered = gap.delivered();
      }
    }
    return true;
  }

  /** Grows with the bytes that really arrive, never with a size that a header claims. */
  private void makeRoom() {
    int held = available();
    byte[] target = held > buffer.length / 2 ? new byte[buffer.length * 2] : buffer;
    System.arraycopy(buffer, start, target, 0, held);
    buffer = target;
    start = 0;
    limit = held;
  }

  /** As {@link #fill}, for a header without which nothing can be decoded. */
  public void require(int count, String header) throws IOException {
    if (!fill(count)) {
      throw new UnreadableAudioException(header + " is cut off");
    }
  }

  /** Moves on, through gaps if need be. False when the end comes first. */
  public boolean skip(long count) throws IOException {
    for (long left = count; left > 0; ) {
      long step;
      if (fill(1)) {
        step = Math.min(left, available());
        start += (int) step;
      } else if (gapAhead > 0) {
        step = Math.min(left, gapAhead);
        gapAhead -= step;
        missing = missing.plus(step, gapDelivered);
      } else {
        return false;
      }
      position += step;
      left -= step;
    }
    return true;
  }

  /** With nothing in view: moves into the gap ahead, at most that far, and returns how far. */
  public int skipGap(int most) throws IOException {
    int count = (int) Math.min(most, gapAhead);
    skip(count);
    return count;
  }

  /** As {@link #skip}, over what is no audio, so that its gaps stand for no time. */
  public void skipTag(long count) throws IOException {
    Missing before = missing;
    skip(count);
    missing = before;
  }

  /**
   * After a failed {@link #fill}: drops what is in view and the gap behind it. False at the end.
   */
  public boolean crossGap() throws IOException {
    long gap = gapAhead;
    skip(available() + gap);
    return gap > 0;
  }

  /** Copies bytes that are in view, and moves past them. */
  public byte[] take(int count) {
    byte[] copy = copy(0, count);
    start += count;
    position += count;
    return copy;
  }

  public byte[] copy(int at, int count) {
    int from = index(at, count);
    return Arrays.copyOfRange(buffer, from, from + count);
  }

  /** The first offset from {@code at} on, among the bytes in view, that holds the value, or -1. */
  public int indexOf(int value, int at) {
    return indexOfEither(value, value, at);
  }

  public int indexOfEither(int value, int other, int at) {
    for (int i = start + at; i < limit; i++) {
      if (buffer[i] == (byte) value || buffer[i] == (byte) other) {
        return i - start;
      }
    }
    return -1;
  }

  /** The first offset among the bytes in view that holds the text, or -1. */
  public int indexOf(String text) {
    int at = indexOf(text.charAt(0), 0);
    while (at >= 0 && !is(at, text)) {
      at = indexOf(text.charAt(0), at + 1);
    }
    return at;
  }

  /** Whether the text is in view at that offset. */
  public boolean is(int at, String text) {
    if (at + text.length() > available()) {
      return false;
    }
    for (int i = 0; i < text.length(); i++) {
      if (u8(at + i) != text.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  public int u8(int at) {
    return buffer[index(at, 1)] & 0xff;
  }

  public int u16(int at) {
    return u8(at) << 8 | u8(at + 1);
  }

  public long u32(int at) {
    return (long) u16(at) << 16 | u16(at + 2);
  }

  public long u64(int at) {
    return (long) LONG.get(buffer, index(at, Long.BYTES));
  }

  public int u16le(int at) {
    return u8(at + 1) << 8 | u8(at);
  }

  public long u32le(int at) {
    return (long) u16le(at + 2) << 16 | u16le(at);
  }

  public long u64le(int at) {
    return Long.reverseBytes(u64(at));
  }

  private int index(int at, int count) {
    return start + Objects.checkFromIndexSize(at, count, available());
  }
}
