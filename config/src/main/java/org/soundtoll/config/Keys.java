package org.soundtoll.config;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;

/** The keys that a tree of records has, and the one that a misspelling meant. */
final class Keys {
  private Keys() {}

  static String nameOf(RecordComponent component) {
    return component.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
  }

  static @Nullable Object valueOf(RecordComponent component, Object record) {
    try {
      return component.getAccessor().invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** What the record's static {@code defaults()} gives, or null when it has none. */
  static @Nullable Object defaultsOf(Class<?> type) {
    try {
      return type.getMethod("defaults").invoke(null);
    } catch (NoSuchMethodException e) {
      return null;
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Every key below the type, dotted. */
  static List<String> all(Class<?> type) {
    List<String> keys = new ArrayList<>();
    for (RecordComponent component : type.getRecordComponents()) {
      String name = nameOf(component);
      keys.add(name);
      Class<?> inner = component.getType();
      if (component.getGenericType() instanceof ParameterizedType list
          && list.getActualTypeArguments()[0] instanceof Class<?> element) {
        inner = element;
      }
      if (inner.isRecord()) {
        all(inner).forEach(key -> keys.add(name + "." + key));
      }
    }
    return keys;
  }

  /** Suggests the nearest key, in another section if need be, or lists the section's keys. */
  static String advice(Class<?> root, String prefix, String name) {
    String typed = name.toLowerCase(Locale.ROOT).replace('-', '_');
    List<String> keys = all(root);
    Comparator<String> nearestFirst =
        Comparator.<String>comparingInt(key -> distance(typed, key))
            .thenComparing(key -> !key.equals(prefix + leaf(key)));
    String nearest = Collections.min(keys, nearestFirst);
    if (distance(typed, nearest) <= Math.max(2, typed.length() / 3)) {
      return "Did you mean \"" + nearest + "\"?";
    }
    List<String> here =
        keys.stream().filter(key -> key.equals(prefix + leaf(key))).map(Keys::leaf).toList();
    return "The keys here are: " + String.join(", ", here) + ".";
  }

  private static int distance(String typed, String key) {
    return LevenshteinDistance.getDefaultInstance()
        .apply(typed, typed.contains(".") ? key : leaf(key));
  }

  private static String leaf(String key) {
    return key.substring(key.lastIndexOf('.') + 1);
  }
}
