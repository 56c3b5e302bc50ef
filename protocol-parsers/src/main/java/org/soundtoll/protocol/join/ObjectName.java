package org.soundtoll.protocol.join;

import java.util.List;

/**
 * What an object of ranges goes by. The mirror may lose the headers that give a part of its name.
 *
 * @param aliases the keys that such parts have in place of {@code key}
 */
public record ObjectName(ObjectKey key, List<ObjectKey> aliases) {
  public static ObjectName of(ObjectKey key) {
    return new ObjectName(key, List.of());
  }
}
