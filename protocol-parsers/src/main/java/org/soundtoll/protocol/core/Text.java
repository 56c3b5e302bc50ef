package org.soundtoll.protocol.core;

import io.netty.buffer.ByteBuf;
import java.nio.charset.StandardCharsets;

/** Reads the words and numbers of text protocols. Nothing here throws on bad text. */
public final class Text {
  /** Far above any real size, and low enough that sums of sizes cannot overflow. */
  private static final long MAX_NUMBER = 1L << 50;

  private Text() {}

  public static boolean startsWith(String text, String prefixInAnyCase) {
    return text.regionMatches(true, 0, prefixInAnyCase, 0, prefixInAnyCase.length());
  }

  public static boolean startsWith(ByteBuf bytes, int from, int to, String prefix) {
    if (to - from < prefix.length()) {
      return false;
    }
    for (int i = 0; i < prefix.length(); i++) {
      if (bytes.getByte(from + i) != (byte) prefix.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  /** Each byte as one character. */
  public static String of(ByteBuf bytes, int from, int to) {
    return bytes.toString(from, to - from, StandardCharsets.ISO_8859_1);
  }

  /** Where the text first stands whole in the range, or -1. */
  public static int indexOf(ByteBuf bytes, int from, int to, String text) {
    for (int at = from; at < to; at++) {
      at = bytes.indexOf(at, to, (byte) text.charAt(0));
      if (at < 0 || startsWith(bytes, at, to, text)) {
        return at;
      }
    }
    return -1;
  }

  /** The decimal number that starts at the index, or -1. */
  public static long number(String text, int from) {
    return number(text, from, 10);
  }

  public static long number(String text, int from, int radix) {
    long value = -1;
    for (int at = from; at < text.length(); at++) {
      int digit = Character.digit(text.charAt(at), radix);
      if (digit < 0) {
        break;
      }
      value = Math.max(value, 0) * radix + digit;
      if (value > MAX_NUMBER) {
        return -1;
      }
    }
    return value;
  }

  /** What stands before the first space. */
  public static String firstWord(String text) {
    int space = text.indexOf(' ');
    return space < 0 ? text : text.substring(0, space);
  }
}
