package org.soundtoll.bench.search;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.search.index.DuplicateRegistration;
import org.soundtoll.search.index.Parallel;
import org.soundtoll.search.index.PostingTable;
import org.soundtoll.search.index.PostingTableBuilder;
import org.soundtoll.search.index.Postings;
import org.soundtoll.search.index.WindowSearch;
import org.soundtoll.search.index.Windows;
import org.soundtoll.search.similar.Nearest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * {@code bench duplicates}: duplicate registration against plain LSH. As in its paper, a query
 * reads its own bucket in each table, compares all of it, and is right when it finds the true
 * nearest. Memory includes the points.
 */
@Command(name = "duplicates", description = "Compares duplicate registration with plain LSH.")
public final class DuplicatesCommand implements Callable<Integer> {
  private static final int POINTS = 10_000;

  /** The people in the paper's face data. */
  private static final int CLUSTERS = 337;

  private static final int[] CLUSTER_KEY_BITS = {4, 6, 8, 10, 12, 14};
  private static final double[] ACCURACIES = {0.9, 0.99, 0.999};
  private static final int SINGLE_TABLE = 7;
  private static final int SOURCE_TABLES = 20;
  private static final int UNLIMITED = 1 << 20;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Real tracks, to measure on them and their copies too.")
  private @Nullable Path data;

  @Option(names = "--copies", paramLabel = "DIR", description = "What bench/music/copies made.")
  private @Nullable Path copies;

  @Mixin private BenchOptions options;

  private record Setting(String name, boolean plain, double right, double millis, long bytes) {}

  private record Problem(Windows stored, Windows queries, int[] truth) {
    Problem(Windows stored, Windows queries) {
      this(stored, queries, new int[queries.count()]);
      Parallel.forEach(
          truth.length,
          i -> {
            long[] query = new long[Windows.WORDS];
            queries.read(i, query);
            Nearest nearest = new Nearest(stored, query, 1);
            IntStream.range(0, stored.count()).forEach(nearest::offer);
            truth[i] = nearest.windows()[0];
          });
    }
  }

  @Override
  public Integer call() throws IOException {
    options.together("--data and --copies", data, copies);
    try (Arena arena = Arena.ofShared()) {
      Clusters clusters = new Clusters(CLUSTERS);
      clustered(new Problem(clusters.points(POINTS, 1, arena), clusters.points(2000, 2, arena)));
      if (data != null && copies != null) {
        real(new AlignedCopies(RealTracks.read(data), copies, arena), arena);
      }
    }
    return Failures.DONE;
  }

  /** Each method gets the best of its settings for each accuracy. */
  private void clustered(Problem problem) {
    List<Setting> settings = new ArrayList<>();
    for (int keyBits : CLUSTER_KEY_BITS) {
      for (int shift = SINGLE_TABLE; shift >= 0; shift--) {
        settings.add(measure(problem, keyBits, shift, "plain", plain(shift)));
        if (settings.getLast().right >= ACCURACIES[ACCURACIES.length - 1]) {
          break;
        }
        // Short keys collide by chance, and need a high threshold.
        for (int threshold : keyBits < 8 ? new int[] {5, 8, 11} : new int[] {1, 2, 4}) {
          if (shift >= (keyBits < 8 ? 6 : 4)) {
            settings.add(duplicating(problem, keyBits, shift, threshold));
          }
        }
      }
    }
    // As in the paper: one table finds about half, and both methods have that hash.
    int weak = CLUSTER_KEY_BITS[0];
    print(
        "clustered, the paper's way",
        measure(problem, weak, SINGLE_TABLE, "plain", plain(SINGLE_TABLE)));
    print("clustered, the paper's way", measure(problem, weak, 3, "plain", plain(3)));
    print("clustered, the paper's way", duplicating(problem, weak, SINGLE_TABLE, 5));
    print("clustered, the paper's way", duplicating(problem, weak, SINGLE_TABLE, 8));
    for (double accuracy : ACCURACIES) {
      for (boolean plain : new boolean[] {true, false}) {
        settings.stream()
            .filter(setting -> setting.plain == plain && setting.right >= accuracy)
            .min(Comparator.comparingDouble(Setting::millis))
            .ifPresent(best -> print("clustered, at least " + accuracy, best));
      }
    }
  }

  private static Setting duplicating(Problem problem, int keyBits, int shift, int threshold) {
    Postings posted =
        new DuplicateRegistration(shift, 0.1, SOURCE_TABLES, threshold, UNLIMITED, UNLIMITED)
            .postings(problem.stored, Postings.ALL_SOUND, keyBits);
    return measure(problem, keyBits, shift, "threshold " + threshold, posted);
  }

  private void real(AlignedCopies real, Arena arena) {
    Problem problem = new Problem(real.masters(), real.queries());
    int keyBits = PostingTable.MAX_KEY_BITS - 4;
    for (int shift : new int[] {SINGLE_TABLE, 6, 5, 4, 2}) {
      print("real", measure(problem, keyBits, shift, "plain", plain(shift)));
      DuplicateRegistration how =
          new DuplicateRegistration(shift, 1, SOURCE_TABLES, 2, 32, UNLIMITED);
      Postings own = how.postings(problem.stored, Postings.ALL_SOUND, keyBits);
      print("real", measure(problem, keyBits, shift, "own samples", own));
      Postings encoded = how.postings(problem.stored, keyBits, real.samples());
      print("real", measure(problem, keyBits, shift, "MP3 samples", encoded));
    }
    for (SearchMethod method : List.of(SearchMethod.DEFAULT, SearchMethod.DUPLICATE)) {
      SearchMethod.Built built = method.build(problem.stored, arena);
      print("real", time(problem, "--method " + method, false, built.search(), built.indexBytes()));
    }
  }

  private static Postings plain(int shift) {
    return new Postings(Postings.frames(shift), Postings.ALL_SOUND, new long[0]);
  }

  private static Setting measure(
      Problem problem, int keyBits, int shift, String kind, Postings posted) {
    try (Arena arena = Arena.ofShared()) {
      PostingTable table = PostingTableBuilder.build(problem.stored, posted, keyBits, arena);
      String name = Postings.frames(shift).length + " tables of " + keyBits + " bits, " + kind;
      WindowSearch search = new OwnBuckets(problem.stored, table, posted.frames());
      return time(problem, name, kind.equals("plain"), search, table.byteSize());
    }
  }

  /** The best of three passes, since a pass is short. */
  private static Setting time(
      Problem problem, String name, boolean plain, WindowSearch search, long bytes) {
    Timing best =
        Stream.generate(() -> Timing.of(search, problem.queries))
            .limit(3)
            .min(Comparator.comparingDouble(Timing::cpuMillis))
            .orElseThrow();
    long memory = bytes + problem.stored.memory().byteSize();
    return new Setting(name, plain, best.right(problem.truth), best.cpuMillis(), memory);
  }

  private void print(String data, Setting setting) {
    new Report()
        .with("data", data)
        .with("setting", setting.name)
        .with("right", setting.right)
        .with("mean_ms", setting.millis)
        .with("megabytes", setting.bytes / 1e6)
        .print(options.output);
  }

  private static final class OwnBuckets implements WindowSearch {
    private final Windows stored;
    private final PostingTable table;
    private final int[] frames;
    private final int[] metBy;
    private int queries;

    OwnBuckets(Windows stored, PostingTable table, int[] frames) {
      this.stored = stored;
      this.table = table;
      this.frames = frames;
      this.metBy = new int[stored.count()];
    }

    @Override
    public int nearest(long[] query) {
      queries++;
      int best = NONE;
      int limit = Hifp.WINDOW_BITS;
      for (int frame : frames) {
        long run = table.run(query, frame);
        for (int at = PostingTable.start(run); at < PostingTable.end(run); at++) {
          int window = table.window(at);
          if (metBy[window] != queries) {
            metBy[window] = queries;
            int distance = stored.distanceWithin(window, query, limit);
            if (distance < limit || (distance == limit && window < best)) {
              best = window;
              limit = distance;
            }
          }
        }
      }
      return best;
    }
  }
}
