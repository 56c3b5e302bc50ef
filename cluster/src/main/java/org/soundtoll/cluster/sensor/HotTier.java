package org.soundtoll.cluster.sensor;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.soundtoll.search.Catalog;
import org.soundtoll.search.CatalogStatistics;
import org.soundtoll.search.CatalogWriter;
import org.soundtoll.search.SearchOptions;
import org.soundtoll.search.store.Segment;
import org.soundtoll.search.store.TrackRecord;
import org.soundtoll.search.store.WindowPlan;
import org.soundtoll.search.tier.Popularity;

/**
 * A sensor's copy of its popular tracks. A track is <i>vetted</i> when all of it was just heard and
 * searched for in the whole cluster, and it comes in with every rival that this search nominated.
 * Until the catalogue changes, another whole copy of it can therefore be decided here alone.
 */
public final class HotTier implements AutoCloseable {
  private static final int MAX_OFFERS = 1024;

  /**
   * The tier at one moment.
   *
   * @param generation the commit that it is true of
   * @param members the vetted tracks and their rivals
   */
  public record Contents(long generation, Set<String> vetted, Set<String> members) {
    public static final Contents NONE = new Contents(-1, Set.of(), Set.of());
  }

  private record Offer(long generation, Collection<TrackRecord> tracks) {}

  private final Catalog catalog;
  private final WindowPlan plan;
  private final long budgetBytes;
  private final Popularity popularity;
  private final Map<String, Offer> offers = new ConcurrentHashMap<>();

  /** For each vetted track, the bytes that it and each of its rivals take. */
  private Map<String, Map<String, Long>> groups = Map.of();

  private volatile Contents contents = Contents.NONE;
  private volatile long promotions;
  private volatile long demotions;

  public HotTier(Path folder, SearchOptions search) throws IOException {
    budgetBytes = search.hotBytes();
    plan = WindowPlan.every(search.windowSpacing(), false);
    popularity = new Popularity(search.popularityHalfLife());
    catalog =
        Catalog.open(
            folder,
            new SearchOptions(
                search.windowSpacing(),
                Long.MAX_VALUE,
                search.popularityHalfLife(),
                SearchOptions.IndexSize.FULL));
  }

  Catalog catalog() {
    return catalog;
  }

  public Contents contents() {
    return contents;
  }

  public void recordMatch(String id) {
    popularity.record(id);
  }

  /** Takes a vetted track in at the next {@link #update}, if it is popular enough. */
  void offer(String id, long generation, Collection<TrackRecord> withRivals) {
    if (budgetBytes > 0 && offers.size() < MAX_OFFERS) {
      offers.put(id, new Offer(generation, List.copyOf(withRivals)));
    }
  }

  /** Keeps the most popular tracks that are vetted for this commit. For one thread. */
  public void update(long generation, Duration passed) throws IOException {
    popularity.age(passed);
    Contents before = contents;
    if (generation == before.generation() && offers.isEmpty()) {
      return;
    } else if (generation != before.generation()) {
      demotions += before.vetted().size();
      groups = Map.of();
      contents = Contents.NONE;
    }
    Map<String, Map<String, Long>> candidates = new HashMap<>(groups);
    Map<String, TrackRecord> arrivals = new HashMap<>();
    for (String id : List.copyOf(offers.keySet())) {
      Offer offer = offers.remove(id);
      if (offer != null && offer.generation() == generation) {
        Map<String, Long> group = new HashMap<>();
        for (TrackRecord track : offer.tracks()) {
          arrivals.put(track.id(), track);
          group.put(track.id(), Segment.bytesFor(track, plan));
        }
        candidates.put(id, group);
      }
    }
    install(generation, mostPopular(candidates), arrivals);
  }

  private Map<String, Map<String, Long>> mostPopular(Map<String, Map<String, Long>> candidates) {
    Map<String, Map<String, Long>> chosen = new HashMap<>();
    Set<String> counted = new HashSet<>();
    long room = budgetBytes;
    for (String id : popularity.ranking()) {
      Map<String, Long> group = candidates.get(id);
      if (group != null) {
        for (Map.Entry<String, Long> track : group.entrySet()) {
          room -= counted.add(track.getKey()) ? track.getValue() : 0;
        }
        if (room < 0) {
          break;
        }
        chosen.put(id, group);
      }
    }
    return chosen;
  }

  /** A track stops being vetted before its rivals go, and starts after they have come. */
  private void install(
      long generation, Map<String, Map<String, Long>> next, Map<String, TrackRecord> arrivals)
      throws IOException {
    Map<String, Map<String, Long>> staying = new HashMap<>(groups);
    staying.keySet().retainAll(next.keySet());
    demotions += groups.size() - staying.size();
    publish(generation, staying);

    Set<String> members = members(next);
    CatalogWriter writer = catalog.writer();
    catalog.forEachId(
        id -> {
          if (!members.contains(id)) {
            writer.remove(id);
          }
        });
    arrivals.forEach(
        (id, track) -> {
          if (members.contains(id) && !track.digest().equals(catalog.digest(id))) {
            writer.put(track);
          }
        });
    writer.commit();
    promotions += next.size() - staying.size();
    publish(generation, next);
  }

  private void publish(long generation, Map<String, Map<String, Long>> next) {
    groups = next;
    contents = new Contents(generation, Set.copyOf(next.keySet()), members(next));
  }

  private static Set<String> members(Map<String, Map<String, Long>> groups) {
    Set<String> members = new HashSet<>();
    groups.values().forEach(group -> members.addAll(group.keySet()));
    return members;
  }

  public CatalogStatistics statistics() {
    int tracks = contents.members().size();
    long bytes = catalog.statistics().fileBytes();
    return new CatalogStatistics(0, tracks, 0, 0, bytes, tracks, bytes, promotions, demotions);
  }

  @Override
  public void close() {
    catalog.close();
  }
}
