package org.soundtoll.protocol.join;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds joined objects by their keys and aliases. */
final class ObjectNames {
  private final Map<ObjectKey, JoinedObject> objects = new HashMap<>();

  @Nullable JoinedObject get(ObjectKey key) {
    return objects.get(key);
  }

  /** Two objects may share an alias, so it finds only one that has had no full name yet. */
  @Nullable JoinedObject find(ObjectName name) {
    JoinedObject known = objects.get(name.key());
    if (known != null) {
      return known;
    }
    for (ObjectKey alias : name.aliases()) {
      known = objects.get(alias);
      if (known != null && known.keys.size() == 1) {
        return known;
      }
    }
    return null;
  }

  /** Names an object, unless it has a name that is as full. */
  void give(JoinedObject object, ObjectName name) {
    if (object.keys.size() <= name.aliases().size()) {
      List<ObjectKey> keys = new ArrayList<>(name.aliases());
      keys.add(name.key());
      remove(object);
      keys.forEach(key -> objects.put(key, object));
      object.keys = keys;
    }
  }

  void remove(JoinedObject object) {
    object.keys.forEach(key -> objects.remove(key, object));
  }
}
