package org.soundtoll.protocol.flow;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;

/** The connections that hold segments, in the order in which they began to. */
final class Holders {
  private static final int MAX_NEIGHBOURS = 8;

  private final LinkedHashSet<Connection> all = new LinkedHashSet<>();
  private final Map<Long, LinkedHashSet<Connection>> byHostPair = new HashMap<>();

  void add(Connection connection) {
    all.add(connection);
    byHostPair
        .computeIfAbsent(connection.flow.hostPair(), _ -> LinkedHashSet.newLinkedHashSet(1))
        .add(connection);
  }

  void remove(Connection connection) {
    all.remove(connection);
    byHostPair.computeIfPresent(
        connection.flow.hostPair(),
        (_, known) -> known.remove(connection) && known.isEmpty() ? null : known);
  }

  Connection longestWaiting() {
    return all.getFirst();
  }

  /** The first few of those between the same hosts. */
  List<Connection> beside(Connection connection) {
    LinkedHashSet<Connection> known = byHostPair.get(connection.flow.hostPair());
    return known == null
        ? List.of()
        : known.stream().filter(other -> other != connection).limit(MAX_NEIGHBOURS).toList();
  }
}
