package org.soundtoll.bench.search;

import com.sun.management.OperatingSystemMXBean;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.fingerprint.AudioInput;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.MemoryBudget;
import org.soundtoll.fingerprint.Recording;
import org.soundtoll.fingerprint.Snippet;
import org.soundtoll.search.Catalog;
import org.soundtoll.search.CatalogAudit;
import org.soundtoll.search.Nomination;
import org.soundtoll.search.Recognition;
import org.soundtoll.search.Recognizer;
import org.soundtoll.search.SearchOptions;
import org.soundtoll.search.SharedAudio;
import org.soundtoll.search.TrackIndex;
import org.soundtoll.search.index.AlignedSearch;
import org.soundtoll.search.index.DuplicateRegistration;
import org.soundtoll.search.index.Frames;
import org.soundtoll.search.index.LinearScan;
import org.soundtoll.search.index.Parallel;
import org.soundtoll.search.index.PostingTable;
import org.soundtoll.search.index.PostingTableBuilder;
import org.soundtoll.search.index.Postings;
import org.soundtoll.search.index.RangePlan;
import org.soundtoll.search.index.RangeSearch;
import org.soundtoll.search.index.WindowIndex;
import org.soundtoll.search.index.WindowSearch;
import org.soundtoll.search.index.Windows;
import org.soundtoll.search.similar.CompleteHash;
import org.soundtoll.search.similar.Nearest;
import org.soundtoll.search.similar.VoronoiHash;
import org.soundtoll.search.store.TrackRecord;
import org.soundtoll.search.store.WindowPlan;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
/**
 * Clustered points like the papers' image features: a mixture of Gaussians in 32 dimensions. A
 * point's bits are the sides of 4,096 random planes that it lies on, so distance follows angle.
 */
final class Clusters {
  private static final int DIMENSIONS = 32;
  private static final double SPREAD = 0.5;

  private final float[][] planes = new float[DIMENSIONS][Hifp.WINDOW_BITS];
  private final int clusters;

  Clusters(int clusters) {
    this.clusters = clusters;
    SplittableRandom random = new SplittableRandom(-1);
    for (float[] row : planes) {
      for (int bit = 0; bit < row.length; bit++) {
        row[bit] = (float) random.nextGaussian();
      }
    }
  }

  /** Different seeds give different points of the same clusters. */
  Windows points(int count, int seed, Arena arena) {
    Windows points = Windows.allocate(count, arena);
    Parallel.forEach(count, i -> points.write(i, point(new SplittableRandom((long) seed << 32 | i))));
    return points;
  }

  private long[] point(SplittableRandom random) {
    SplittableRandom centre = new SplittableRandom(random.nextInt(clusters));
    float[] sides = new float[Hifp.WINDOW_BITS];
    for (float[] row : planes) {
      float coordinate = (float) (centre.nextGaussian() + SPREAD * random.nextGaussian());
      for (int bit = 0; bit < sides.length; bit++) {
        sides[bit] += coordinate * row[bit];
      }
    }
    long[] words = new long[Windows.WORDS];
    for (int bit = 0; bit < sides.length; bit++) {
      words[bit >>> 6] |= (long) (Float.floatToRawIntBits(sides[bit]) >>> 31) << bit;
    }
    return words;
  }
}
