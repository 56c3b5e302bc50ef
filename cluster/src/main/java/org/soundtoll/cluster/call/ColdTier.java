package org.soundtoll.cluster.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.soundtoll.cluster.UnreachableException;
import org.soundtoll.cluster.grid.Caches;
import org.soundtoll.cluster.grid.Stamp;
import org.soundtoll.search.Nomination;
import org.soundtoll.search.store.TrackRecord;

/** What recognition asks of the nodes. Each question is tried once. */
public record ColdTier(Connection connection) {
  /**
   * @param generation every commit up to this one was searched
   */
  public record Found(List<Nomination> nominations, long generation) {}

  public Found nominate(byte[] packedSnippet) throws UnreachableException {
    List<Nomination> all = new ArrayList<>();
    long generation = Long.MAX_VALUE;
    for (Answer answer : connection.askAll(Operation.NOMINATE, packedSnippet)) {
      all.addAll(Nominations.decode(answer.body()));
      generation = Math.min(generation, answer.generation());
    }
    return new Found(Nomination.merge(all), generation);
  }

  /** The track, with its stamp's text for a digest. */
  public @Nullable TrackRecord fetch(String id) throws UnreachableException {
    byte[] bytes = ask(Operation.FETCH, id);
    return bytes.length == 0 ? null : new TrackRecord(MemorySegment.ofArray(bytes));
  }

  public @Nullable Stamp stamp(String id) throws UnreachableException {
    return Stamp.parse(new String(ask(Operation.STAMP, id), UTF_8));
  }

  private byte[] ask(Operation operation, String id) throws UnreachableException {
    return connection.askOwner(Caches.partitionOf(id), operation, id.getBytes(UTF_8)).body();
  }
}
