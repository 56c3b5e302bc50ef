package org.soundtoll.cluster.placement;

import java.lang.foreign.Arena;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.Snippet;
import org.soundtoll.search.index.AlignedSearch;
import org.soundtoll.search.index.PostingTableBuilder;
import org.soundtoll.search.index.Postings;
import org.soundtoll.search.index.SlidingSearch;
import org.soundtoll.search.index.WindowIndex;
import org.soundtoll.search.index.WindowSearch;
import org.soundtoll.search.index.Windows;

/** One node's part of an index, with one machine's key length and searches. For one thread. */
public final class Share {
  /** Greater than every hit. */
  public static final long MISS = Long.MAX_VALUE;

  private final int[] numbers;
  private final WindowIndex index;
  private final AlignedSearch aligned;
  private final SlidingSearch sliding = new SlidingSearch();

  public Share(Windows all, Placement placement, int share, Arena arena) {
    numbers = numbers(all, placement, share);
    Windows own = Windows.allocate(Math.max(1, numbers.length), arena).slice(0, numbers.length);
    long[] words = new long[Windows.WORDS];
    for (int i = 0; i < numbers.length; i++) {
      all.read(numbers[i], words);
      own.write(i, words);
    }
    Postings posted = new Postings(placement.frames(share), Postings.ALL_SOUND, new long[0]);
    int keyBits = PostingTableBuilder.keyBitsFor(all.count());
    index = new WindowIndex(own, PostingTableBuilder.build(own, posted, keyBits, arena), 0);
    aligned = new AlignedSearch(index);
  }

  /** Of the windows that a share keeps. */
  public static int[] numbers(Windows all, Placement placement, int share) {
    long[] words = new long[Windows.WORDS];
    return IntStream.range(0, all.count())
        .filter(
            number -> {
              all.read(number, words);
              return placement.holds(share, number, words);
            })
        .toArray();
  }

  /** A hit is its distance, then its window's number, so the least of several shares' wins. */
  public long nearest(long[] query) {
    int found = aligned.nearest(query);
    return found == WindowSearch.NONE
        ? MISS
        : (long) index.windows().distance(found, query) << 32 | numbers[found];
  }

  /** The window that a snippet fits best, with the bits that differ for its distance. */
  public long nearest(Snippet snippet) {
    long[] best = {MISS};
    Set<Integer> seen = new HashSet<>();
    sliding.load(snippet, SlidingSearch.USUAL_BIT_ERROR_RATE);
    sliding.search(
        index,
        false,
        (window, sample) -> {
          best[0] = Math.min(best[0], fit(snippet, window, sample));
          return seen.add(window);
        });
    return best[0];
  }

  /** Only a snippet that lies wholly inside the window counts. */
  private long fit(Snippet snippet, int window, int sample) {
    int phase = -sample & (Snippet.PHASES - 1);
    int firstBit = (sample + phase) / Hifp.SAMPLES_PER_BIT;
    if (firstBit < 0 || firstBit + Snippet.BITS > Hifp.WINDOW_BITS) {
      return MISS;
    }
    long[] stored = new long[Windows.WORDS];
    index.windows().read(window, stored);
    long errors = 0;
    for (int word = 0; word < Snippet.WORDS; word++) {
      long bits = Hifp.bitsAt(stored, firstBit + word * Long.SIZE);
      errors += Long.bitCount(bits ^ snippet.phases()[phase][word]);
    }
    return errors > Snippet.BITS / 4 ? MISS : errors << 32 | numbers[window];
  }

  /** The window's number, or {@link WindowSearch#NONE}. */
  public static int window(long hit) {
    return hit == MISS ? WindowSearch.NONE : (int) hit;
  }
}
