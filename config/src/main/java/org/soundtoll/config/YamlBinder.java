package org.soundtoll.config;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Lays a YAML document over a tree of records. It walks the parser's tokens rather than using data
 * binding, so that every message has its line, and the records need no annotations.
 */
final class YamlBinder {
  private final Path file;
  private final YAMLParser parser;
  private final Class<?> root;

  private YamlBinder(Path file, YAMLParser parser, Class<?> root) {
    this.file = file;
    this.parser = parser;
    this.root = root;
  }

  static <T extends Record> T bind(Path file, Class<T> type, T defaults) throws ConfigException {
    try (YAMLParser parser = new YAMLFactory().createParser(ConfigText.read(file))) {
      JsonToken first = parser.nextToken();
      if (first == null || (first.isScalarValue() && isBlank(parser))) {
        return defaults;
      }
      YamlBinder binder = new YamlBinder(file, parser, type);
      T bound = type.cast(binder.record("", type, defaults));
      if (parser.nextToken() != null) {
        throw binder.error("a second YAML document starts here. Keep only one.");
      }
      return bound;
    } catch (JsonProcessingException e) {
      // The library's message quotes the offending lines, which may hold a secret.
      String problem =
          String.join(
              ", ", e.getOriginalMessage().lines().filter(line -> line.matches("\\S.*")).toList());
      int line = e.getLocation() == null ? 1 : e.getLocation().getLineNr();
      throw new ConfigException(file + ":" + line + ": not valid YAML: " + problem);
    } catch (IOException e) {
      throw new ConfigException(file + ": " + e.getMessage());
    }
  }

  private static boolean isBlank(YAMLParser parser) throws IOException {
    return parser.currentToken() == JsonToken.VALUE_NULL
        || (parser.currentToken() == JsonToken.VALUE_STRING && parser.getText().isEmpty());
  }

  private @Nullable Object value(String key, Type type, @Nullable Object fallback)
      throws IOException, ConfigException {
    if (parser.isCurrentAlias()) {
      throw error(key + " is a YAML alias. Write the value out.");
    }
    if (isBlank(parser)) {
      return fallback;
    }
    if (type instanceof ParameterizedType generic) {
      Type[] arguments = generic.getActualTypeArguments();
      return generic.getRawType() == Map.class ? map(key, arguments[1]) : list(key, arguments[0]);
    }
    Class<?> plain = (Class<?>) type;
    if (plain.isRecord()) {
      return record(key, plain, fallback == null ? Keys.defaultsOf(plain) : fallback);
    }
    if (!parser.currentToken().isScalarValue()) {
      throw error(key + " takes a single value");
    }
    try {
      return Scalars.parse(key, parser.getText().strip(), plain, file);
    } catch (IllegalArgumentException e) {
      throw error(key + ": " + e.getMessage());
    }
  }

  private List<Object> list(String key, Type element) throws IOException, ConfigException {
    List<Object> items = new ArrayList<>();
    boolean single = parser.currentToken() != JsonToken.START_ARRAY;
    while (single || parser.nextToken() != JsonToken.END_ARRAY) {
      items.add(required(key, element));
      if (single) {
        break;
      }
    }
    return List.copyOf(items);
  }

  private Map<String, Object> map(String key, Type valueType) throws IOException, ConfigException {
    expectSection(key);
    Map<String, Object> entries = new LinkedHashMap<>();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String name = parser.currentName();
      parser.nextToken();
      if (entries.put(name, required(key + "." + name, valueType)) != null) {
        throw error(key + "." + name + " is given twice");
      }
    }
    return entries;
  }

  private Object required(String key, Type type) throws IOException, ConfigException {
    Object value = value(key, type, null);
    if (value == null) {
      throw error(key + " has an empty entry");
    }
    return value;
  }

  private Object record(String section, Class<?> type, @Nullable Object defaults)
      throws IOException, ConfigException {
    expectSection(section);
    int firstLine = line();
    RecordComponent[] components = type.getRecordComponents();
    List<String> names = Arrays.stream(components).map(Keys::nameOf).toList();
    @Nullable Object[] values = new Object[components.length];
    for (int i = 0; defaults != null && i < components.length; i++) {
      values[i] = Keys.valueOf(components[i], defaults);
    }
    String prefix = section.isEmpty() ? "" : section + ".";
    Set<String> seen = new HashSet<>();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String name = parser.currentName();
      int at = names.indexOf(name);
      if (at < 0) {
        throw error("unknown key \"" + prefix + name + "\". " + Keys.advice(root, prefix, name));
      }
      if (!seen.add(name)) {
        throw error(prefix + name + " is given twice");
      }
      parser.nextToken();
      values[at] = value(prefix + name, components[at].getGenericType(), values[at]);
    }
    for (int i = 0; i < components.length; i++) {
      if (values[i] == null
          && !components[i].getAnnotatedType().isAnnotationPresent(Nullable.class)) {
        throw error(firstLine, prefix + names.get(i) + " is missing");
      }
    }
    return construct(type, values, section.isEmpty() ? "" : section + ": ", firstLine);
  }

  private Object construct(Class<?> type, @Nullable Object[] values, String label, int line)
      throws ConfigException {
    Class<?>[] types =
        Arrays.stream(type.getRecordComponents())
            .map(RecordComponent::getType)
            .toArray(Class<?>[]::new);
    try {
      return type.getDeclaredConstructor(types).newInstance(values);
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof IllegalArgumentException refused) {
        throw error(line, label + refused.getMessage());
      }
      throw new IllegalStateException(e);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private void expectSection(String key) throws ConfigException {
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      throw error((key.isEmpty() ? "the file" : key) + " must hold \"key: value\" lines");
    }
  }

  private int line() {
    return parser.currentTokenLocation().getLineNr();
  }

  private ConfigException error(String message) {
    return error(line(), message);
  }

  private ConfigException error(int line, String message) {
    return new ConfigException(file + ":" + line + ": " + message);
  }
}
