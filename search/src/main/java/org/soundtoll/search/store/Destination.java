package org.soundtoll.search.store;

import java.io.IOException;
import java.util.Collection;
import java.util.Map;

/** Makes all of a writer's changes durable, or none of them. */
@FunctionalInterface
public interface Destination {
  void commit(
      Collection<TrackRecord> added, Collection<String> removed, Map<String, Boolean> preferences)
      throws IOException;
}
