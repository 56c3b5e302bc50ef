package org.soundtoll.fingerprint.mp4;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.UnreadableAudioException;

/** A box of an MP4 index held in memory. Reading past its end throws an unchecked exception. */
record Box(String type, ByteBuffer body) {
  private static final int MAX_CHILDREN = 256;

  /** A whole box, of which only the body is needed. */
  static Box of(byte[] box) {
    return new Box("", ByteBuffer.wrap(box, 8, box.length - 8).slice());
  }

  /** The boxes that fill the body from that offset on. */
  List<Box> children(int from) {
    List<Box> children = new ArrayList<>();
    for (int at = from; at + 8 <= body.limit() && children.size() < MAX_CHILDREN; ) {
      int size = body.getInt(at);
      if (size < 8 || size > body.limit() - at) {
        break;
      }
      String name = StandardCharsets.ISO_8859_1.decode(body.slice(at + 4, 4)).toString();
      children.add(new Box(name, body.slice(at + 8, size - 8)));
      at += size;
    }
    return children;
  }

  List<Box> all(String name) {
    return children(0).stream().filter(child -> child.type.equals(name)).toList();
  }

  @Nullable Box find(String name) {
    return all(name).stream().findFirst().orElse(null);
  }

  Box get(String... path) throws UnreadableAudioException {
    Box box = this;
    for (String name : path) {
      box = box.find(name);
      if (box == null) {
        throw new UnreadableAudioException("the MP4 index has no " + name + " box");
      }
    }
    return box;
  }

  /** Version 1 of a box has 64-bit times where version 0 has 32. */
  boolean hasLongTimes() {
    return body.get(0) == 1;
  }

  long u32(int at) {
    return Integer.toUnsignedLong(body.getInt(at));
  }

  byte[] copy(int at, int length) {
    ByteBuffer part = body.slice(at, length);
    byte[] copy = new byte[length];
    part.get(copy);
    return copy;
  }
}
