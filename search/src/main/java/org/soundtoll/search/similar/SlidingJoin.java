package org.soundtoll.search.similar;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.search.CatalogAudit;
import org.soundtoll.search.SharedAudio;
import org.soundtoll.search.index.Parallel;

/**
 * Finds the tracks that share audio at any offset, by the randomised {@link CompleteHash}. Its
 * points are the 128 bits from every bit of every track. A key keeps one point in 32, chosen by the
 * key's own value, so two tracks choose the same places of a shared passage without knowing how
 * they lie on each other.
 */
public final class SlidingJoin {
  // The stated recall: of passages this long, with this share of their bits wrong independently.
  private static final double RECALL = 0.99;
  private static final double SECONDS = 10;
  private static final double BIT_ERROR_RATE = 0.18;

  private static final int POINT_WORDS = 2;
  private static final int KEPT_BITS = 5;
  private static final int CHUNK_WORDS = 512;

  /** The first three streams come within 2 samples of every offset. */
  private static final int STREAMS = 3;

  private static final int STREAM_BITS = 2;

  /** In a crowd, a point meets only this many others, which differ from key to key. */
  private static final int MAX_MEETINGS = 8;

  /** Two points must agree for 0.19 s and for 1.5 s, with no more wrong bits of 64 than these. */
  private static final int SCREEN_WORDS = 4;

  private static final int COMPARE_WORDS = 32;
  private static final int ERRORS_PER_WORD = 18;

  private static final long MEMORY_POINTS = 16L << 20;

  private final List<Streams> tracks;
  private final long positions;
  private final int placeBits;
  private final CompleteHash hash;
  private final Map<Long, Offsets> offsets = new ConcurrentHashMap<>();

  public SlidingJoin(List<Streams> tracks) {
    this.tracks = tracks;
    this.positions =
        tracks.stream()
            .mapToLong(track -> (long) Long.SIZE * track.words() * Math.min(STREAMS, track.count()))
            .sum();
    this.placeBits = bitsFor(Long.SIZE * tracks.stream().mapToLong(Streams::words).max().orElse(0));
    // Music is less varied than random bits, so keys are a few bits longer than the points need.
    int hashBits = Math.max(9, Math.ceilDiv(bitsFor(positions) + 3, 3));
    double chances = Hifp.samples(SECONDS) / (double) (Hifp.SAMPLES_PER_BIT << KEPT_BITS);
    double expected = chances * CompleteHash.chanceOfBlock(hashBits, BIT_ERROR_RATE);
    this.hash =
        CompleteHash.sampled(
            POINT_WORDS, hashBits, (int) Math.ceil(-Math.log1p(-RECALL) / expected));
  }

  private static int bitsFor(long values) {
    return Long.SIZE - Long.numberOfLeadingZeros(values);
  }

  /** The pairs, in no particular order, each with the earlier of the tracks first. */
  public List<SharedAudio> run(Path scratchFolder, CatalogAudit.Progress progress)
      throws IOException {
    Steps steps = new Steps(progress, 2L * hash.keys().size() * tracks.size());
    int pointBits = bitsFor(tracks.size()) + STREAM_BITS + placeBits;
    try (Collisions collisions =
        new Collisions(positions >> KEPT_BITS, pointBits, MEMORY_POINTS, scratchFolder)) {
      for (long[] key : hash.keys()) {
        Parallel.forEach(
            tracks.size(),
            track -> {
              hash(track, key, collisions);
              steps.advance(1);
            });
        collisions.drain((points, from, to) -> meet(points, from, to, key[0]));
        steps.advance(tracks.size());
      }
    }
    List<Map.Entry<Long, Offsets>> pairs = List.copyOf(offsets.entrySet());
    List<SharedAudio> shared = Collections.synchronizedList(new ArrayList<>());
    Parallel.forEach(
        pairs.size(),
        i -> {
          long pair = pairs.get(i).getKey();
          Sharing sharing =
              new Sharing(
                  tracks.get((int) (pair >>> 32)), tracks.get((int) pair), pairs.get(i).getValue());
          if (sharing.isSubstantial()) {
            shared.add(sharing.report());
          }
        });
    return shared;
  }

  private void hash(int number, long[] key, Collisions collisions) {
    Streams track = tracks.get(number);
    long[] first = new long[CHUNK_WORDS];
    long[] second = new long[CHUNK_WORDS];
    long[] third = new long[CHUNK_WORDS];
    long[] kept = new long[CHUNK_WORDS];
    for (int stream = 0; stream < Math.min(STREAMS, track.count()); stream++) {
      long point = ((long) number << STREAM_BITS | stream) << placeBits;
      long last = 0;
      for (int from = 0; from + POINT_WORDS < track.words(); from += CHUNK_WORDS) {
        int count = Math.min(CHUNK_WORDS, track.words() - POINT_WORDS - from);
        track.read(stream, from, first, count);
        track.read(stream, from + 1, second, count);
        track.read(stream, from + 2, third, count);
        Arrays.fill(kept, 0);
        for (int bit = 0; bit < Long.SIZE; bit++) {
          flagKept(first, second, third, bit, key[0], key[1], kept);
        }
        for (int i = 0; i < count; i++) {
          boolean sounding = track.isSounding(from + i) && track.isSounding(from + i + 1);
          for (long left = sounding ? kept[i] : 0; left != 0; left &= left - 1) {
            int bit = Long.numberOfTrailingZeros(left);
            long value = value(first[i], second[i], third[i], bit, key[0], key[1]);
            // A held note repeats its key, and one of them is enough.
            if (value != last) {
              collisions.add(Collisions.mix(value), point | (from + i) * (long) Long.SIZE + bit);
              last = value;
            }
          }
        }
      }
    }
  }

  /** Flags the kept points that start on one bit of each word. The compiler makes vectors of it. */
  private static void flagKept(
      long[] first, long[] second, long[] third, int bit, long head, long tail, long[] kept) {
    long flag = 1L << bit;
    for (int i = 0; i < kept.length; i++) {
      long value = value(first[i], second[i], third[i], bit, head, tail);
      kept[i] |= (value >>> Long.SIZE - KEPT_BITS) - 1 >> 63 & flag;
    }
  }

  private static long value(long first, long second, long third, int bit, long head, long tail) {
    long start = (first << bit | second >>> 1 >>> 63 - bit) & head;
    long end = (second << bit | third >>> 1 >>> 63 - bit) & tail;
    return (start ^ tail) * 0x9E3779B97F4A7C15L + (end ^ end >>> 31) * 0xC2B2AE3D27D4EB4FL;
  }

  /** Points are in order of track, so the others of a track's own are passed over at once. */
  private void meet(long[] points, int from, int to, long seed) {
    int later = from;
    for (int i = from; i < to; i++) {
      while (later < to && track(points[later]) <= track(points[i])) {
        later++;
      }
      int others = to - later;
      int meetings = Math.min(others, MAX_MEETINGS);
      long start = others > meetings ? Collisions.mix(points[i] ^ seed) >>> 33 : 0;
      for (int met = 0; met < meetings; met++) {
        compare(
            points[i], points[later + (int) ((start + (long) met * others / meetings) % others)]);
      }
    }
  }

  private int track(long point) {
    return (int) (point >>> (placeBits + STREAM_BITS));
  }

  private int stream(long point) {
    return (int) (point >>> placeBits) & (1 << STREAM_BITS) - 1;
  }

  private long bit(long point) {
    return point & (1L << placeBits) - 1;
  }

  private void compare(long one, long other) {
    if (agree(one, other, POINT_WORDS, SCREEN_WORDS)
        && agree(one, other, POINT_WORDS + SCREEN_WORDS, COMPARE_WORDS)) {
      long offset =
          (bit(other) - bit(one)) * Hifp.SAMPLES_PER_BIT
              + Streams.shift(stream(other))
              - Streams.shift(stream(one));
      offsets
          .computeIfAbsent((long) track(one) << 32 | track(other), pair -> new Offsets())
          .vote(offset);
    }
  }

  /** Over some words after two points. Silence counts as unrelated. */
  private boolean agree(long one, long other, int skipWords, int words) {
    Streams first = tracks.get(track(one));
    Streams second = tracks.get(track(other));
    int errors = 0;
    for (int word = skipWords; word < skipWords + words; word++) {
      long here = bit(one) + (long) word * Long.SIZE;
      long there = bit(other) + (long) word * Long.SIZE;
      errors +=
          first.soundsAt(here) && second.soundsAt(there)
              ? Long.bitCount(first.bitsAt(stream(one), here) ^ second.bitsAt(stream(other), there))
              : Long.SIZE / 2;
    }
    return errors <= ERRORS_PER_WORD * words;
  }

  private static final class Steps {
    private final CatalogAudit.Progress progress;
    private final long total;
    private long done;

    Steps(CatalogAudit.Progress progress, long total) {
      this.progress = progress;
      this.total = total;
    }

    synchronized void advance(long steps) {
      done += steps;
      progress.reached((double) done / total);
    }
  }
}
