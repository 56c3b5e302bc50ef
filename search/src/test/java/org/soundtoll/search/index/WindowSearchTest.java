package org.soundtoll.search.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.soundtoll.search.index.SyntheticWindows.noisy;
import static org.soundtoll.search.index.SyntheticWindows.windows;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.soundtoll.fingerprint.Hifp;

class WindowSearchTest {
  @Property(tries = 40, seed = "1")
  void agreesWithTheLinearScan(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 3000) int count,
      @ForAll @IntRange(max = 30) int percentZeros) {
    SplittableRandom random = new SplittableRandom(seed);
    try (Arena arena = Arena.ofShared()) {
      Windows windows = windows(count, percentZeros / 100.0, random, arena);
      WindowSearch search = new AlignedSearch(WindowIndex.build(windows, arena));
      for (double rate : new double[] {0, 0.02, 0.05, 0.1, 0.15, 0.18, 0.3, 0.5}) {
        long[] query = noisy(windows, random.nextInt(count), rate, random);
        assertThat(search.nearest(query)).isEqualTo(new LinearScan(windows).nearest(query));
      }
    }
  }

  @Example
  void findsAllButOneInAThousandAtAFifthOfTheBitsWrong() {
    SplittableRandom random = new SplittableRandom(1);
    try (Arena arena = Arena.ofShared()) {
      Windows windows = windows(5000, 0, random, arena);
      // The longest key, which ten million tracks have.
      PostingTable table = PostingTableBuilder.build(windows, PostingTable.MAX_KEY_BITS, arena);
      WindowSearch search = new AlignedSearch(new WindowIndex(windows, table, 0));
      int found = 0;
      for (int window = 0; window < 5000; window++) {
        found += search.nearest(noisy(windows, window, 0.2, random)) == window ? 1 : 0;
      }
      assertThat(found).isGreaterThanOrEqualTo(4995);
    }
  }

  @Property(tries = 300, seed = "2")
  void theNearerOfTwinsWins(@ForAll long seed, @ForAll @IntRange(max = 20) int percent) {
    SplittableRandom random = new SplittableRandom(seed);
    try (Arena arena = Arena.ofShared()) {
      Windows windows = windows(20, 0, random, arena);
      windows.write(3, noisy(windows, 9, 0.02, random));
      long[] query = noisy(windows, random.nextBoolean() ? 3 : 9, percent / 100.0, random);
      assertThat(new AlignedSearch(WindowIndex.build(windows, arena)).nearest(query))
          .isEqualTo(new LinearScan(windows).nearest(query));
    }
  }

  @Example
  void aWindowWhoseEveryBucketIsCrowdedIsStillFound() {
    SplittableRandom random = new SplittableRandom(1);
    try (Arena arena = Arena.ofShared()) {
      Windows windows = Windows.allocate(500, arena);
      for (int window = 0; window < 500; window++) {
        windows.write(window, noisy(windows, window, 0.01, random));
      }
      WindowSearch search = new AlignedSearch(WindowIndex.build(windows, arena));
      for (int window = 0; window < 500; window += 7) {
        assertThat(search.nearest(noisy(windows, window, 0.002, random))).isEqualTo(window);
      }
    }
  }

  @Property(tries = 10, seed = "3")
  void theTablePostsEachSoundingFrameOnceAndInOrder(
      @ForAll long seed, @ForAll @IntRange(min = 4, max = 18) int keyBits) throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    try (Arena arena = Arena.ofShared()) {
      Windows windows = windows(random.nextInt(9000), 0.1, random, arena);
      long[] sounding = random.longs(windows.count()).toArray();
      PostingTableBuilder builder =
          new PostingTableBuilder(windows, Postings.ofEveryFrame(w -> sounding[w]), keyBits);
      MemorySegment inPlace = arena.allocate(builder.byteSize());
      PostingTable table = builder.buildIn(inPlace);
      MemorySegment written = arena.allocate(builder.byteSize());
      builder.writeTo((offset, bytes) -> written.asSlice(offset).copyFrom(bytes));
      assertThat(written.mismatch(inPlace)).isEqualTo(-1);

      List<Long> actual = new ArrayList<>();
      for (int bucket = 0; bucket < 1 << keyBits; bucket++) {
        long range = table.range(bucket);
        for (int at = PostingTable.start(range); at < PostingTable.end(range); at++) {
          actual.add((long) bucket << 32 | (long) table.frame(at) << 24 | table.window(at));
        }
      }
      assertThat(actual).isEqualTo(plainPostings(windows, sounding, keyBits));
    }
  }

  private static List<Long> plainPostings(Windows windows, long[] sounding, int keyBits) {
    List<Long> postings = new ArrayList<>();
    long[] words = new long[Windows.WORDS];
    for (int window = 0; window < windows.count(); window++) {
      windows.read(window, words);
      for (int frame = 0; frame < Hifp.FRAMES_PER_WINDOW; frame++) {
        long bucket = 0;
        for (int bit = 0; bit < keyBits; bit++) {
          bucket = bucket << 1 | Hifp.bitsAt(words, 32 * frame + Frames.placeOfKeyBit(bit)) >>> 63;
        }
        if (sounding[window] << frame / 2 >>> 62 == 3) {
          postings.add(bucket << 32 | (long) frame << 24 | window);
        }
      }
    }
    return postings.stream().sorted().toList();
  }

  @Property(tries = 200, seed = "4")
  void vectorAndScalarBitCountingAgreeWithCountingBitByBit(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    try (Arena arena = Arena.ofConfined()) {
      Windows windows = windows(2, 0.2, random, arena);
      long[] query = random.longs(Windows.WORDS).toArray();
      int expected = 0;
      for (int bit = 0; bit < Hifp.WINDOW_BITS; bit++) {
        expected += (int) ((query[bit / 64] ^ windows.word(1, bit / 64)) >>> bit & 1);
      }
      assertThat(Hamming.scalarDistance(query, 0, 64, windows.memory(), 512)).isEqualTo(expected);
      assertThat(VectorHamming.distance(query, 0, 64, windows.memory(), 512)).isEqualTo(expected);
    }
  }
}
