package org.soundtoll.licensing;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An IP prefix. One address is the longest prefix.
 *
 * @param hex its 4 or 16 bytes, zero beyond the prefix
 */
record Network(String hex, int length) {
  private static final HexFormat HEX = HexFormat.of();

  /** The JDK would also read "10.1" and "17" as addresses. */
  private static final Pattern WRITTEN =
      Pattern.compile(
          "(\\d{1,3}(?:\\.\\d{1,3}){3}|\\[?[0-9a-fA-F.]*:[0-9a-fA-F:.]+]?)(?:/(\\d{1,3}))?");

  static Network of(byte[] address, int length) {
    byte[] masked = address.clone();
    for (int i = 0; i < masked.length; i++) {
      masked[i] &= (byte) (0xff00 >> Math.clamp(length - 8L * i, 0, 8));
    }
    return new Network(HEX.formatHex(masked), length);
  }

  /** Reads an address or a prefix as people write it. */
  static Network parse(String text) {
    Matcher written = WRITTEN.matcher(text);
    byte[] address;
    try {
      address = InetAddress.ofLiteral(written.matches() ? written.group(1) : "").getAddress();
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not an IP address or a prefix such as 192.0.2.0/28", e);
    }
    int bits = 8 * address.length;
    int length = written.group(2) == null ? bits : Integer.parseInt(written.group(2));
    if (length == 0 || length > bits) {
      throw new IllegalArgumentException(
          "the length of prefix \"" + text + "\" must be from 1 to " + bits);
    }
    Network network = of(address, length);
    if (!network.hex.equals(HEX.formatHex(address))) {
      throw new IllegalArgumentException(
          "\"%s\" could mean one address or a whole prefix. Write %s or %s"
              .formatted(text, written.group(1), network));
    }
    return network;
  }

  static Network ofKey(String key) {
    int slash = key.indexOf('/');
    return new Network(key.substring(0, slash), Integer.parseInt(key.substring(slash + 1)));
  }

  /** As the database holds it. */
  String key() {
    return hex + "/" + length;
  }

  /** The keys of this prefix and of every shorter one that holds it. */
  String[] enclosingKeys() {
    byte[] address = HEX.parseHex(hex);
    String[] keys = new String[length];
    for (int i = 0; i < length; i++) {
      keys[i] = of(address, i + 1).key();
    }
    return keys;
  }

  @Override
  public String toString() {
    try {
      String address = InetAddress.getByAddress(HEX.parseHex(hex)).getHostAddress();
      return address.replaceFirst("(^|:)0(:0)+(:|$)", "::")
          + (length == 4 * hex.length() ? "" : "/" + length);
    } catch (UnknownHostException e) {
      throw new IllegalStateException("not an address: " + hex, e);
    }
  }
}
