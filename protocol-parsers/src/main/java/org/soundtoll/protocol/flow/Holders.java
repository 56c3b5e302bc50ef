package org.soundtoll.protocol.flow;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;

/** The connections that hold segments, in the order in which they began to. */
final class Holders {
  private static final int MAX_NEIGHBOURS = 8;

  private final LinkedHashMap<Connection, Long> hostPairs = new LinkedHashMap<>();
  private final Map<Long, LinkedHashSet<Connection>> byHostPair = new HashMap<>();

  void add(Connection connection) {
    Long pair = connection.flow.hostPair();
    hostPairs.put(connection, pair);
    byHostPair.computeIfAbsent(pair, _ -> LinkedHashSet.newLinkedHashSet(1)).add(connection);
  }

  void remove(Connection connection) {
    byHostPair.computeIfPresent(
        hostPairs.remove(connection),
        (_, known) -> known.remove(connection) && known.isEmpty() ? null : known);
  }

  Connection longestWaiting() {
    return hostPairs.firstEntry().getKey();
  }

  /** The first few of those between the same hosts. */
  List<Connection> beside(Connection connection) {
    LinkedHashSet<Connection> known = byHostPair.get(connection.flow.hostPair());
    return known == null
        ? List.of()
        : known.stream().filter(other -> other != connection).limit(MAX_NEIGHBOURS).toList();
  }
}
