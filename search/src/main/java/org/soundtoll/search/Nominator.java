package org.soundtoll.search;

import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.Snippet;
import org.soundtoll.search.index.SlidingSearch;
import org.soundtoll.search.store.IndexFile;
import org.soundtoll.search.store.LiveSegment;
import org.soundtoll.search.store.TrackRecord;
import org.soundtoll.search.tier.Tiers;

/** Searches every tier for a snippet, and turns the windows that it hits into nominations. */
final class Nominator {
  static final int MAX_NOMINATIONS = 48;
  static final int MAX_PER_TRACK = 4;

  /** A track that rivals a hot hit this close is so close itself that one round finds it. */
  private static final double CLEAR_HIT = 0.06;

  private static final ThreadLocal<SlidingSearch> SEARCHES =
      ThreadLocal.withInitial(SlidingSearch::new);

  private final Snippet snippet;
  private final double maxRate;
  private final SlidingSearch search = SEARCHES.get();
  private final List<Nomination> found = new ArrayList<>();
  private final Set<Long> tried = new HashSet<>();

  private Nominator(Snippet snippet, double maxRate) {
    this.maxRate = maxRate;
    this.snippet = snippet;
  }

  static List<Nomination> nominate(Tiers tiers, Snippet snippet, double maxRate) {
    if (Integer.bitCount(snippet.sounding()) < Snippet.MIN_WORDS) {
      return List.of();
    }
    Nominator nominator = new Nominator(snippet, maxRate);
    nominator.search.load(snippet, maxRate);
    for (LiveSegment live : tiers.hot()) {
      nominator.search(live, Tier.HOT, false);
    }
    boolean clear = nominator.found.stream().anyMatch(hit -> hit.bitErrorRate() <= CLEAR_HIT);
    for (LiveSegment live : tiers.cold()) {
      nominator.search(live, Tier.COLD, clear);
    }
    return best(nominator.found);
  }

  private void search(LiveSegment live, Tier tier, boolean briefly) {
    IndexFile index = live.segment().index();
    tried.clear();
    Set<Integer> tracks = new HashSet<>();
    try {
      search.search(
          index.index(),
          briefly,
          (window, sample) -> {
            int track = index.track(window);
            long place = (long) index.firstBit(window) * Hifp.SAMPLES_PER_BIT + sample;
            if (!live.removed().get(track) && tried.add(((long) track << 36) + place)) {
              compare(live.segment().tracks().record(track), place, tier);
            }
            return tracks.add(track);
          });
    } catch (IndexOutOfBoundsException e) {
      throw new UncheckedIOException(live.segment().damagedIndex());
    }
  }

  /** Slides to the best sample nearby: a probe may hit from a phase beside the right one. */
  private void compare(TrackRecord track, long firstPlace, Tier tier) {
    long place = firstPlace;
    double best = bitErrorRate(track, place);
    for (int step = Snippet.SEARCH_PHASE_STEP; step > 0; step /= 2) {
      for (int move : new int[] {step, -step}) {
        for (double next = bitErrorRate(track, place + move);
            next < best;
            next = bitErrorRate(track, place + move)) {
          best = next;
          place += move;
        }
      }
    }
    if (best <= maxRate) {
      found.add(new Nomination(track.id(), place - snippet.start(), best, tier));
    }
  }

  /** Over the sounding words, when the snippet starts on this sample of the track. */
  private double bitErrorRate(TrackRecord track, long place) {
    int phase = (int) (-place & (Snippet.PHASES - 1));
    long firstBit = (place + phase) / Hifp.SAMPLES_PER_BIT;
    long lastStart = (track.words() - 1L) * Long.SIZE;
    int words = 0;
    int errors = 0;
    for (int word = 0; word < Snippet.WORDS; word++) {
      long bit = firstBit + (long) word * Long.SIZE;
      if (snippet.isSounding(word) && bit >= 0 && bit <= lastStart) {
        errors += Long.bitCount(track.bitsAt((int) bit) ^ snippet.phases()[phase][word]);
        words++;
      }
    }
    return words < Snippet.MIN_WORDS ? 1 : (double) errors / (words * Long.SIZE);
  }

  /** When there are too many, every track's best alignment comes before any track's second. */
  static List<Nomination> best(List<Nomination> found) {
    if (found.size() < 2) {
      return found;
    }
    Comparator<Nomination> bestFirst =
        Comparator.comparingDouble(Nomination::bitErrorRate)
            .thenComparing(Nomination::tier)
            .thenComparing(Nomination::trackId)
            .thenComparingLong(Nomination::offset);
    found.sort(bestFirst);
    Map<String, List<Nomination>> byTrack = new HashMap<>();
    Map<Nomination, Integer> turns = new HashMap<>();
    for (Nomination next : found) {
      List<Nomination> kept = byTrack.computeIfAbsent(next.trackId(), id -> new ArrayList<>());
      if (kept.size() < MAX_PER_TRACK && kept.stream().noneMatch(other -> isBeside(other, next))) {
        turns.put(next, kept.size());
        kept.add(next);
      }
    }
    return turns.entrySet().stream()
        .sorted(
            Map.Entry.<Nomination, Integer>comparingByValue()
                .thenComparing(Map.Entry.comparingByKey(bestFirst)))
        .limit(MAX_NOMINATIONS)
        .map(Map.Entry::getKey)
        .sorted(bestFirst)
        .toList();
  }

  private static boolean isBeside(Nomination one, Nomination other) {
    return Math.abs(one.offset() - other.offset()) <= Hifp.SAMPLES_PER_BIT;
  }
}
