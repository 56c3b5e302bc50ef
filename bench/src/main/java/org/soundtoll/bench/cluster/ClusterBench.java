package org.soundtoll.bench.cluster;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.soundtoll.bench.cluster.Meter.Kind;
import org.soundtoll.bench.cluster.PlacedWindows.Method;
import org.soundtoll.bench.search.BenchOptions;
import org.soundtoll.cluster.ClusterCatalog;
import org.soundtoll.cluster.ClusterStatus;
import org.soundtoll.cluster.placement.BucketHash;
import org.soundtoll.cluster.placement.Placement;
import org.soundtoll.cluster.placement.Share;
import org.soundtoll.config.ConfigException;
import org.soundtoll.daemon.cli.ConfigOption;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.fingerprint.Snippet;
import org.soundtoll.search.Catalog;
import org.soundtoll.search.CatalogWriter;
import org.soundtoll.search.SearchOptions;
import org.soundtoll.search.TrackIndex;
import org.soundtoll.search.TrackStore;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code soundtoll bench cluster}. */
@Command(
    name = "cluster",
    description = "Count the calls of each placement on real node processes, then kill one.")
public final class ClusterBench implements Callable<Integer> {
  /** From LAME at 128 kbit/s to a poor copy. */
  private static final double[] BIT_ERROR_RATES = {0.02, 0.05, 0.10};

  private static final int COPIES = 600;
  private static final int OTHERS = 150;

  @Mixin private BenchOptions options = new BenchOptions();
  @Mixin private ConfigOption unused;

  @Option(names = "--nodes", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int nodes = 5;

  @Option(names = "--tracks", paramLabel = "T", description = "Default: ${DEFAULT-VALUE}.")
  private int tracks = 20_000;

  @Option(names = "--music", paramLabel = "DIR", description = "A data folder of real tracks.")
  private @Nullable Path music;

  @Option(names = "--copies", paramLabel = "DIR", description = "Audio files to query those with.")
  private @Nullable Path copies;

  private final Map<String, Object> figures = new LinkedHashMap<>();
  private final List<Map<String, Object>> rows = new ArrayList<>();

  @Override
  public Integer call() throws IOException, ConfigException {
    figures.put("nodes", options.within("--nodes", nodes, 2, 16));
    figures.put("tracks", options.within("--tracks", tracks, 1, 1_000_000));
    options.together("--music and --copies", music, copies);
    try (Arena arena = Arena.ofShared();
        Nodes cluster = new Nodes(nodes)) {
      Output.warn("starting " + nodes + " nodes");
      Material material =
          music == null || copies == null
              ? Material.synthetic(tracks, arena)
              : Material.real(music, copies, tracks, arena);
      run(material, new Share(material.windows(), new Placement.ByTrack(1), 0, arena), cluster);
    }
    print();
    return Failures.DONE;
  }

  private void run(Material material, Share oneMachine, Nodes cluster) throws IOException {
    Function<long[], Integer> nearest = query -> Share.window(oneMachine.nearest(query));
    Kind<long[], Integer> noisy =
        Kind.of("copies", material.noisyCopies(COPIES, BIT_ERROR_RATES), nearest);
    List<Kind<long[], Integer>> others =
        List.of(
            Kind.of("copies_2%", material.noisyCopies(OTHERS, 0.02), nearest),
            Kind.of("copies_20%", material.noisyCopies(OTHERS, 0.2), nearest),
            Kind.of("misses", material.noisyCopies(OTHERS, 0.5), nearest));
    Kind<Snippet, Integer> sliding =
        Kind.of(
            "sliding", material.snippets(), snippet -> Share.window(oneMachine.nearest(snippet)));
    Kind<Function<TrackIndex, String>, String> trials = trials(material, cluster.folder());

    Method hashed = new Method("bucket_hash", BucketHash.learn(material.sample(), nodes), true);
    Method naive = new Method("naive", new Placement.WholeTables(nodes), false);
    Method byTrack = new Method("by_track", new Placement.ByTrack(nodes), false);
    List<Method> methods = List.of(hashed, naive, byTrack);

    ClusterCatalog catalog = cluster.catalog();
    Output.warn("loading and warming up");
    fill(catalog, material);
    PlacedWindows placed =
        new PlacedWindows(catalog.connection().ignite(), material.windows(), methods);
    for (Method method : methods) {
      material.noisyCopies(OTHERS + 1, 0.05, 0.5).forEach(query -> placed.nearest(method, query));
      material.snippets().stream().limit(50).forEach(snippet -> placed.nearest(method, snippet));
    }
    material.snippets().forEach(catalog::nominate);

    Output.warn("measuring");
    Meter meter = new Meter(catalog.connection());
    List<Meter.Reading> readings = new ArrayList<>();
    for (Method method : List.of(hashed, naive, byTrack, widening(naive), widening(byTrack))) {
      readings.add(
          meter.measure(method.name(), noisy, q -> placed.nearest(method, q), placed::calls));
    }
    for (Kind<long[], Integer> kind : others) {
      for (Method method : methods) {
        meter.measure(method.name(), kind, query -> placed.nearest(method, query), placed::calls);
      }
    }
    for (Method method : methods) {
      meter.measure(method.name(), sliding, query -> placed.nearest(method, query), placed::calls);
    }
    meter.measure("catalog", trials, trial -> trial.apply(catalog), catalog.connection()::calls);
    ClusterStatus whole = catalog.status();

    Output.warn("killing a node");
    cluster.killLast();
    int catalogAfterKill = trials.differing(trial -> trial.apply(catalog));
    figures.put("queries", COPIES);
    figures.put("remote_calls", readings.get(0).calls());
    figures.put("naive_remote_calls", readings.get(1).calls());
    figures.put("answers_differing", readings.get(0).differing());
    figures.put("answers_differing_after_kill", noisy.differing(q -> placed.nearest(hashed, q)));
    figures.put("catalog_answers_differing_after_kill", catalogAfterKill);
    figures.put("share_of_naive", (double) readings.get(0).calls() / readings.get(1).calls());
    balance(material, hashed.placement(), whole);
    rows.addAll(meter.rows());
    for (int simulated : new int[] {10, 15, 20}) {
      rows.add(Simulation.of(material, simulated, noisy.queries(), noisy.expected()));
    }
  }

  private static Method widening(Method method) {
    return new Method(method.name() + "_until_hit", method.placement(), true);
  }

  private void balance(Material material, Placement hashed, ClusterStatus status) {
    figures.put("fullest_node", Simulation.fullest(material.windows(), hashed));
    figures.put(
        "fullest_node_with_equal_ranges",
        Simulation.fullest(
            material.windows(), BucketHash.withEqualRanges(material.sample(), nodes)));
    var held = status.nodes().stream().mapToInt(ClusterStatus.Node::tracks).summaryStatistics();
    figures.put("catalog_fullest_node", held.getMax() / held.getAverage());
  }

  private Kind<Function<TrackIndex, String>, String> trials(Material material, Path folder)
      throws IOException {
    try (Catalog local = Catalog.open(folder.resolve("one-machine"), SearchOptions.defaults())) {
      fill(local, material);
      String name = copies == null ? "sliding" : "transfers";
      return Kind.of(name, material.trials(), trial -> trial.apply(local));
    }
  }

  private static void fill(TrackStore catalog, Material material) throws IOException {
    CatalogWriter writer = catalog.writer();
    material.catalog().forEach((id, track) -> writer.put(id, "", track));
    writer.commit();
  }

  private void print() {
    ObjectMapper mapper = new ObjectMapper();
    List<Map<String, Object>> lines = new ArrayList<>(rows);
    lines.add(figures);
    options.output.result(
        lines.stream().map(ClusterBench::words).collect(Collectors.joining("\n")),
        json -> {
          json.setCodec(mapper);
          for (Map.Entry<String, Object> figure : figures.entrySet()) {
            json.writeObjectField(figure.getKey(), figure.getValue());
          }
          json.writeObjectField("details", rows);
        });
  }

  private static String words(Map<String, Object> row) {
    return row.entrySet().stream()
        .map(
            figure ->
                figure.getKey()
                    + "="
                    + (figure.getValue() instanceof Double value
                        ? String.format(Locale.ROOT, "%.3g", value)
                        : figure.getValue()))
        .collect(Collectors.joining("  "));
  }
}
