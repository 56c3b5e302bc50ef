package org.soundtoll.daemon.web;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;

/**
 * The JSON Schema of an object. Fields are written {@code name:type}, with spaces between them. A
 * type is one of JSON's, {@code date}, {@code date-time} or a choice {@code a|b}; without one it is
 * a string. {@code ?} after a name makes the field optional, and {@code []} after a type a list.
 */
final class Schema {
  static final Schema EMPTY =
      new Schema(JsonNodeFactory.instance.objectNode().put("type", "object"));

  private final ObjectNode json;

  private Schema(ObjectNode json) {
    this.json = json;
  }

  static Schema of(String fields) {
    return EMPTY.and(fields);
  }

  static ObjectNode type(String type) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    if (type.endsWith("[]")) {
      return json.put("type", "array").set("items", type(type.substring(0, type.length() - 2)));
    }
    if (type.contains("|")) {
      for (String choice : type.split("\\|")) {
        json.withArrayProperty("enum").add(choice);
      }
      return json.put("type", "string");
    }
    return switch (type) {
      case "date", "date-time" -> json.put("type", "string").put("format", type);
      case "integer" -> json.put("type", type).put("format", "int64");
      default -> json.put("type", type);
    };
  }

  Schema and(String fields) {
    Schema all = this;
    for (String field : fields.split(" ")) {
      String[] parts = field.split(":");
      all = all.add(parts[0], type(parts.length > 1 ? parts[1] : "string"));
    }
    return all;
  }

  Schema object(String name, Schema inner) {
    return add(name, inner.json);
  }

  Schema list(String name, Schema item) {
    return add(name, type("array").set("items", item.json));
  }

  List<String> names() {
    return json.path("properties").propertyStream().map(Map.Entry::getKey).toList();
  }

  ObjectNode json() {
    return json.deepCopy();
  }

  private Schema add(String name, ObjectNode type) {
    ObjectNode copy = json();
    copy.withObjectProperty("properties").set(name.replace("?", ""), type);
    if (!name.endsWith("?")) {
      copy.withArrayProperty("required").add(name);
    }
    return new Schema(copy);
  }
}
