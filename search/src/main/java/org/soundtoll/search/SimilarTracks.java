package org.soundtoll.search;

import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.soundtoll.fingerprint.Snippet;
import org.soundtoll.search.index.RangeSearch;
import org.soundtoll.search.index.Windows;
import org.soundtoll.search.similar.Nearest;
import org.soundtoll.search.similar.Offsets;
import org.soundtoll.search.similar.Sharing;
import org.soundtoll.search.similar.Streams;
import org.soundtoll.search.similar.VoronoiHash;
import org.soundtoll.search.store.IndexFile;
import org.soundtoll.search.store.LiveSegment;
import org.soundtoll.search.store.Snapshot;
import org.soundtoll.search.store.TrackRecord;
import org.soundtoll.search.store.WindowPlan;

/**
 * The tracks of a catalogue that resemble one of them. Safe for any number of threads.
 *
 * <p>Candidates are the tracks whose first window is near this track's first, and those that a
 * sliding query finds anywhere in it. Each is then compared from end to end.
 */
public final class SimilarTracks {
  /** Unrelated tracks differ in half their bits. */
  public static final double MAX_BIT_ERROR_RATE = 0.5;

  /** What recognition allows. */
  public static final double USUAL_BIT_ERROR_RATE = Recognizer.MAX_BIT_ERROR_RATE;

  public static final int MAX_COUNT = 1000;

  /** A first window may be this much further off than its whole track. */
  private static final double OPENING_MARGIN = 0.03;

  /** From here on a first window says nothing, and the nearest ones are taken instead. */
  private static final double OPENING_LIMIT = 0.45;

  /** The nearest stream may be 4 samples out of line, which alone turns this much of a hiss. */
  private static final double SLIDING_RATE = 0.33;

  private static final int MAX_SNIPPETS = 2000;

  /** How the nearest first windows are found. */
  public enum Method {
    /** Exactly. For one query it is also the faster. */
    SCAN,
    /** Approximately, by Voronoi hashing. */
    VORONOI
  }

  /**
   * A track that resembles another.
   *
   * @param bitErrorRate over the sound of the shorter of the two; what they do not share counts as
   *     half wrong
   */
  public record Similar(String id, double bitErrorRate) {}

  private final Catalog catalog;

  public SimilarTracks(Catalog catalog) {
    this.catalog = catalog;
  }

  /**
   * The nearest tracks within a threshold, nearest first.
   *
   * @param maxBitErrorRate 0 to {@link #MAX_BIT_ERROR_RATE}
   * @param count 1 to {@link #MAX_COUNT}
   * @throws NoSuchElementException when the catalogue has no such track
   */
  public List<Similar> find(String trackId, double maxBitErrorRate, int count, Method method) {
    if (!(maxBitErrorRate >= 0 && maxBitErrorRate <= MAX_BIT_ERROR_RATE)
        || count < 1
        || count > MAX_COUNT) {
      throw new IllegalArgumentException(count + " tracks within " + maxBitErrorRate);
    }
    try (Snapshot snapshot = catalog.snapshot()) {
      TrackRecord record = snapshot.find(trackId, true);
      if (record == null) {
        throw new NoSuchElementException("no track has the id '" + trackId + "'");
      }
      Streams track = new Streams(record);
      Map<String, Double> rates = new HashMap<>();
      compareOpenings(
          track,
          snapshot,
          rates,
          (live, opening) ->
              maxBitErrorRate < OPENING_LIMIT
                  ? new RangeSearch(
                          live.segment().index().index(), maxBitErrorRate + OPENING_MARGIN)
                      .within(opening).stream().filter(window -> isOpening(live, window)).toArray()
                  : method == Method.SCAN ? scan(live, opening) : voronoi(live, opening, count));
      slide(track, snapshot, rates);
      rates.remove(trackId);
      return rates.entrySet().stream()
          .filter(rate -> rate.getValue() <= maxBitErrorRate)
          .map(rate -> new Similar(rate.getKey(), rate.getValue()))
          .sorted(Comparator.comparingDouble(Similar::bitErrorRate).thenComparing(Similar::id))
          .limit(count)
          .toList();
    }
  }

  private static void compareOpenings(
      Streams track,
      Snapshot snapshot,
      Map<String, Double> rates,
      BiFunction<LiveSegment, long[], int[]> candidates) {
    long[] words = track.record().fingerprint().words();
    int[] starts = new WindowPlan(0, false).starts(track.record().fingerprint());
    if (starts.length == 0) {
      return;
    }
    long[] opening = Arrays.copyOfRange(words, starts[0], starts[0] + Windows.WORDS);
    for (LiveSegment live : snapshot.segments()) {
      IndexFile index = live.segment().index();
      for (int window : candidates.apply(live, opening)) {
        TrackRecord other = live.segment().tracks().intactRecord(index.track(window));
        int apart = index.firstBit(window) / Long.SIZE - starts[0];
        rates.put(other.id(), Sharing.bitErrorRateAt(track, new Streams(other), apart));
      }
    }
  }

  private static boolean isOpening(LiveSegment live, int window) {
    IndexFile index = live.segment().index();
    return index.isOpening(window) && !live.removed().get(index.track(window));
  }

  private static IntStream openings(LiveSegment live) {
    return IntStream.range(0, live.segment().index().index().windows().count())
        .filter(window -> isOpening(live, window));
  }

  /** Always the same number, so that a shorter list is the start of a longer one. */
  private static int[] scan(LiveSegment live, long[] opening) {
    Nearest nearest = new Nearest(live.segment().index().index().windows(), opening, 2 * MAX_COUNT);
    openings(live).forEach(nearest::offer);
    return nearest.windows();
  }

  /** The query is the last of the points. */
  private static int[] voronoi(LiveSegment live, long[] opening, int count) {
    int[] openings = openings(live).toArray();
    try (Arena arena = Arena.ofShared()) {
      Windows points = Windows.allocate(openings.length + 1, arena);
      long[] words = new long[Windows.WORDS];
      for (int point = 0; point < openings.length; point++) {
        live.segment().index().index().windows().read(openings[point], words);
        points.write(point, words);
      }
      points.write(openings.length, opening);
      int[] found =
          new VoronoiHash(points, count, arena).search().nearest(openings.length, 2 * MAX_COUNT);
      return Arrays.stream(found).map(point -> openings[point]).toArray();
    }
  }

  private void slide(Streams track, Snapshot snapshot, Map<String, Double> rates) {
    Map<String, Offsets> offsets = new HashMap<>();
    TrackIndex widened = catalog.widened(SLIDING_RATE);
    int step = Math.max(Snippet.WORDS, Math.ceilDiv(track.words(), MAX_SNIPPETS));
    for (int word = 0; word < track.words(); word += step) {
      for (Nomination hit : widened.nominate(track.snippet(word))) {
        offsets.computeIfAbsent(hit.trackId(), id -> new Offsets()).vote(hit.offset());
      }
    }
    offsets.remove(track.record().id());
    offsets.forEach(
        (id, votes) -> {
          TrackRecord other = snapshot.find(id, true);
          if (other != null) {
            double rate = new Sharing(track, new Streams(other), votes).bitErrorRate();
            if (rate < MAX_BIT_ERROR_RATE) {
              rates.merge(id, rate, Math::min);
            }
          }
        });
  }
}
