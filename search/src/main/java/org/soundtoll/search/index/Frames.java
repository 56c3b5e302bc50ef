package org.soundtoll.search.index;

/**
 * A frame's 96 bits, held as a 64-bit head and a 32-bit tail, and the hash of them.
 *
 * <p>The key is every third bit of the frame. Neighbouring bits of music are alike, so bits far
 * apart fill the buckets more evenly. And since frames start 32 bits apart, no two frames of a
 * window share a key bit: each is an independent chance to survive the errors. Three masks gather
 * the bits without moving them:
 *
 * <pre>
 * bits  0..31   a..b..c..d ...
 * bits 32..63   .l..m..n.. ...
 * bits 64..95   ..w..x..y. ...
 * key           alwbmxcnyd ...
 * </pre>
 *
 * The top bits of the key choose the bucket. Its last 8, and one more bit of the frame, are the
 * check bits that are stored beside the posting.
 */
public final class Frames {
  public static final int CHECK_BITS = 9;
  public static final int CHECK_MASK = (1 << CHECK_BITS) - 1;

  private static final int FIRST = 0x92492492;
  private static final int SECOND = 0x49249249;
  private static final int THIRD = 0x24924924;

  private Frames() {}

  /** The head of a frame, from words {@code frame / 2} and the next. */
  public static long head(long first, long second, int frame) {
    int shift = (frame & 1) << 5;
    return first << shift | second >>> 32 >>> (32 - shift);
  }

  /** The tail of a frame, from word {@code frame / 2 + 1}. */
  public static int tail(long second, int frame) {
    return (int) (second >>> ((~frame & 1) << 5));
  }

  public static long head(long[] window, int frame) {
    return head(window[frame >>> 1], window[(frame >>> 1) + 1], frame);
  }

  public static int tail(long[] window, int frame) {
    return tail(window[(frame >>> 1) + 1], frame);
  }

  /** The distance between the frame in two words and another frame. */
  public static int distance(long first, long second, int frame, long head, int tail) {
    return Long.bitCount(head(first, second, frame) ^ head)
        + Integer.bitCount(tail(second, frame) ^ tail);
  }

  public static int key(long head, int tail) {
    return (int) (head >>> 32) & FIRST | (int) head & SECOND | tail & THIRD;
  }

  public static int bucket(long head, int tail, int keyBits) {
    return key(head, tail) >>> -keyBits;
  }

  public static int check(long head, int tail) {
    return key(head, tail) & 0xFF | (int) head & 0x100;
  }

  /** The place in the frame of a key bit, counted from the key's top. */
  static int placeOfKeyBit(int keyBit) {
    return keyBit + 32 * (keyBit % 3);
  }
}
