package org.soundtoll.licensing.radius;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A run of type-length-value fields, as a packet, a vendor's attribute and an extended attribute
 * all hold. A field of the wrong size throws {@link IllegalArgumentException}.
 */
final class Attributes {
  private final List<Integer> types = new ArrayList<>();
  private final List<byte[]> values = new ArrayList<>();

  static Attributes split(byte[] bytes, int from) {
    Attributes found = new Attributes();
    for (int at = from; at < bytes.length; ) {
      int length = at + 1 < bytes.length ? bytes[at + 1] & 0xff : 0;
      if (length < 2 || at + length > bytes.length) {
        throw new IllegalArgumentException("an attribute overruns its container");
      }
      found.add(bytes[at] & 0xff, Arrays.copyOfRange(bytes, at + 2, at + length));
      at += length;
    }
    return found;
  }

  void add(int type, byte[] value) {
    types.add(type);
    values.add(value);
  }

  void addAll(Attributes others) {
    types.addAll(others.types);
    values.addAll(others.values);
  }

  /**
   * Cuts before each type that comes again: some senders pack several groups into one attribute.
   */
  List<Attributes> groups() {
    List<Attributes> groups = new ArrayList<>();
    for (int i = 0; i < types.size(); i++) {
      if (groups.isEmpty() || groups.getLast().types.contains(types.get(i))) {
        groups.add(new Attributes());
      }
      groups.getLast().add(types.get(i), values.get(i));
    }
    return groups;
  }

  List<byte[]> all(int type) {
    List<byte[]> found = new ArrayList<>();
    for (int i = 0; i < types.size(); i++) {
      if (types.get(i) == type) {
        found.add(values.get(i));
      }
    }
    return found;
  }

  /** Some access servers end a string with a zero byte. */
  Optional<String> text(int type) {
    return first(type).map(value -> new String(value, StandardCharsets.UTF_8).replace("\0", ""));
  }

  Optional<Long> integer(int type) {
    return first(type)
        .map(value -> Integer.toUnsignedLong(ByteBuffer.wrap(sized(value, 4)).getInt()));
  }

  Optional<InetAddress> address(int type, int bytes) {
    return first(type).map(value -> address(value, bytes));
  }

  static InetAddress address(byte[] value, int bytes) {
    try {
      return InetAddress.getByAddress(sized(value, bytes));
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException(e);
    }
  }

  private Optional<byte[]> first(int type) {
    return all(type).stream().findFirst();
  }

  private static byte[] sized(byte[] value, int bytes) {
    if (value.length != bytes) {
      throw new IllegalArgumentException(
          "an attribute has " + value.length + " bytes, not " + bytes);
    }
    return value;
  }
}
