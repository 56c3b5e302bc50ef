package org.soundtoll.bench.cluster;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.soundtoll.cluster.call.Connection;

/** Runs queries one at a time, and keeps a row of what they cost. */
final class Meter {
  private final Connection connection;
  private final List<Map<String, Object>> rows = new ArrayList<>();

  record Reading(long calls, int differing) {}

  /** Queries of one kind, and one machine's answers to them. */
  record Kind<Q, A>(String name, List<Q> queries, List<A> expected) {
    static <Q, A> Kind<Q, A> of(String name, List<Q> queries, Function<Q, A> oneMachine) {
      return new Kind<>(name, queries, queries.stream().map(oneMachine).toList());
    }

    int differing(Function<Q, A> search) {
      int differing = 0;
      for (int i = 0; i < queries.size(); i++) {
        differing += search.apply(queries.get(i)).equals(expected.get(i)) ? 0 : 1;
      }
      return differing;
    }
  }

  Meter(Connection connection) {
    this.connection = connection;
  }

  <Q, A> Reading measure(
      String placement, Kind<Q, A> kind, Function<Q, A> search, LongSupplier calls)
      throws IOException {
    int count = kind.queries().size();
    List<Double> millis = new ArrayList<>();
    long callsBefore = calls.getAsLong();
    long bytesBefore = connection.bytes();
    int differing =
        kind.differing(
            query -> {
              long began = System.nanoTime();
              A answer = search.apply(query);
              millis.add((System.nanoTime() - began) / 1e6);
              return answer;
            });
    long bytes = connection.bytes() - bytesBefore;
    long made = calls.getAsLong() - callsBefore;
    double[] sorted = millis.stream().mapToDouble(Double::doubleValue).sorted().toArray();
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("queries", kind.name());
    row.put("placement", placement);
    row.put("calls_per_query", (double) made / count);
    row.put("bytes_per_query", bytes / count);
    row.put("median_ms", sorted[count / 2]);
    row.put("mean_ms", Arrays.stream(sorted).sum() / count);
    row.put("p99_ms", sorted[count * 99 / 100]);
    row.put("answers_differing", differing);
    rows.add(row);
    return new Reading(made, differing);
  }

  List<Map<String, Object>> rows() {
    return rows;
  }
}
