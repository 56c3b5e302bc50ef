package org.soundtoll.search.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.soundtoll.search.index.SyntheticWindows.clustered;
import static org.soundtoll.search.index.SyntheticWindows.noisy;
import static org.soundtoll.search.index.SyntheticWindows.read;
import static org.soundtoll.search.index.SyntheticWindows.windows;

import java.lang.foreign.Arena;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DuplicateRegistrationTest {
  private static final int KEY_BITS = 16;
  private static final int ONE_TABLE = 7;

  private final SplittableRandom random = new SplittableRandom(1);

  private static List<Integer> bucket(PostingTable table, long[] query, int frame) {
    long run = table.run(query, frame);
    return IntStream.range(PostingTable.start(run), PostingTable.end(run))
        .mapToObj(table::window)
        .toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 8})
  void aSamplesBucketGainsWhatMetItInEnoughSourceTables(int threshold) {
    try (Arena arena = Arena.ofShared()) {
      Windows windows = clustered(600, 6, 0.1, random, arena);
      Windows sample = Windows.allocate(1, arena);
      long[] query = noisy(windows, 0, 0.02, random);
      sample.write(0, query);
      PostingTable every = PostingTableBuilder.build(windows, KEY_BITS, arena);
      int[] meetings = new int[windows.count()];
      IntStream.range(1, 126)
          .forEach(f -> bucket(every, query, f).forEach(window -> meetings[window]++));
      Set<Integer> expected = new HashSet<>(bucket(every, query, 0));
      IntStream.range(0, meetings.length)
          .filter(w -> meetings[w] >= threshold)
          .forEach(expected::add);

      Postings posted =
          new DuplicateRegistration(ONE_TABLE, 1, 125, threshold, 1000, 1000)
              .postings(windows, KEY_BITS, sample);

      assertThat(posted.duplicates()).isNotEmpty();
      assertThat(bucket(PostingTableBuilder.build(windows, posted, KEY_BITS, arena), query, 0))
          .containsExactlyInAnyOrderElementsOf(expected);
    }
  }

  @Test
  void aWindowIsInABucketOnceAndDuplicatesStayWithinTheirLimit() {
    try (Arena arena = Arena.ofShared()) {
      Windows windows = clustered(600, 3, 0.03, random, arena);
      Postings posted =
          new DuplicateRegistration(ONE_TABLE, 1, 20, 1, 1000, 5)
              .postings(windows, Postings.ALL_SOUND, KEY_BITS);
      assertThat(posted.duplicates()).hasSizeBetween(600, 5 * 600);
      PostingTable table = PostingTableBuilder.build(windows, posted, KEY_BITS, arena);
      for (int window = 0; window < 600; window++) {
        assertThat(bucket(table, read(windows, window), 0))
            .contains(window)
            .doesNotHaveDuplicates();
      }
    }
  }

  @Test
  void theCompactIndexIsAThirdOfTheTableAndAgreesWithTheScan() {
    try (Arena arena = Arena.ofShared()) {
      Windows windows = windows(5000, 0.05, random, arena);
      for (int twin = 0; twin < 500; twin++) {
        windows.write(4999 - twin, noisy(windows, twin, 0.02, random));
      }
      WindowIndex compact = WindowIndex.buildCompact(windows, arena);
      assertThat(compact.table().byteSize())
          .isLessThan(WindowIndex.build(windows, arena).table().byteSize() / 3);
      WindowSearch search = new AlignedSearch(compact);
      for (int trial = 0; trial < 400; trial++) {
        double rate = new double[] {0, 0.05, 0.12, 0.5}[trial % 4];
        long[] query = noisy(windows, random.nextInt(5000), rate, random);
        assertThat(search.nearest(query)).isEqualTo(new LinearScan(windows).nearest(query));
      }
    }
  }
}
