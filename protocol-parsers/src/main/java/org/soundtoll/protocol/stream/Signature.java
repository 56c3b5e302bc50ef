package org.soundtoll.protocol.stream;

import io.netty.buffer.ByteBuf;
import java.util.List;
import java.util.stream.Stream;

/**
 * The first bytes of a message that gives a protocol away.
 *
 * @param pattern letters in upper case match either case, {@code ?} any byte, {@code #} a number
 */
public record Signature(Side sender, String pattern) {
  /** No signature needs more bytes than this. */
  public static final int MAX_BYTES = 32;

  /** How far bytes agree with a signature. */
  public enum Fit {
    NO,
    SO_FAR,
    YES
  }

  public static List<Signature> of(List<String> fromClient, List<String> fromServer) {
    return Stream.concat(
            fromClient.stream().map(pattern -> new Signature(Side.CLIENT, pattern)),
            fromServer.stream().map(pattern -> new Signature(Side.SERVER, pattern)))
        .toList();
  }

  public Fit fit(ByteBuf bytes, int from, int to) {
    int at = from;
    for (int i = 0; i < pattern.length(); i++) {
      if (at == to) {
        return to - from < MAX_BYTES ? Fit.SO_FAR : Fit.NO;
      }
      if (!accepts(i, bytes.getUnsignedByte(at++))) {
        return Fit.NO;
      }
      while (pattern.charAt(i) == '#' && at < to && accepts(i, bytes.getUnsignedByte(at))) {
        at++;
      }
    }
    return Fit.YES;
  }

  private boolean accepts(int index, int value) {
    char wanted = pattern.charAt(index);
    return switch (wanted) {
      case '?' -> true;
      case '#' -> value >= '0' && value <= '9';
      default -> value == wanted || wanted >= 'A' && wanted <= 'Z' && value == (wanted | 0x20);
    };
  }
}
