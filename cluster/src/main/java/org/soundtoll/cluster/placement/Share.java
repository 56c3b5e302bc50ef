package org.soundtoll.cluster.placement;

import java.lang.foreign.Arena;
import java.util.stream.IntStream;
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

  /** The lowest number among the windows that a snippet hits, as a hit at no distance. */
  public long first(Snippet snippet) {
    long[] first = {MISS};
    sliding.load(snippet);
    sliding.search(index, SlidingSearch.effortFor(index), (window, _) -> first[0] = Math.min(first[0], numbers[window]));
    return first[0];
  }

  /** The window's number, or {@link WindowSearch#NONE}. */
  public static int window(long hit) {
    return hit == MISS ? WindowSearch.NONE : (int) hit;
  }
}
