package org.soundtoll.daemon.catalog;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.soundtoll.config.ConfigException;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.cli.StateOptions;
import org.soundtoll.search.Catalog;
import org.soundtoll.search.SimilarTracks;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code soundtoll catalog similar}. */
@Command(name = "similar", description = "List the tracks that resemble one, nearest first.")
final class CatalogSimilar implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private StateOptions state;
  @Mixin private Output output;

  @Parameters(paramLabel = "ID", description = "As 'catalog list' shows it.")
  private String id;

  @Option(
      names = "--max-ber",
      paramLabel = "X",
      description =
          "The share of bits that may differ, from 0 to 0.5. Default: 0.3; with --top, 0.5.")
  private @Nullable Double maxBitErrorRate;

  @Option(names = "--top", paramLabel = "K", description = "Only the nearest K, from 1 to 1000.")
  private @Nullable Integer top;

  @Option(
      names = "--method",
      paramLabel = "M",
      description = "How --top finds them: scan (exact, the default) or voronoi (approximate).")
  private SimilarTracks.Method method = SimilarTracks.Method.SCAN;

  @Override
  public Integer call() throws IOException, ConfigException {
    double widest = SimilarTracks.MAX_BIT_ERROR_RATE;
    double threshold =
        maxBitErrorRate != null
            ? maxBitErrorRate
            : top != null ? widest : SimilarTracks.USUAL_BIT_ERROR_RATE;
    int count = top != null ? top : SimilarTracks.MAX_COUNT;
    if (!(threshold >= 0 && threshold <= widest)) {
      throw new ParameterException(
          spec.commandLine(), "--max-ber must be from 0 to " + widest + ", not " + threshold);
    } else if (count < 1 || count > SimilarTracks.MAX_COUNT) {
      throw new ParameterException(
          spec.commandLine(),
          "--top must be from 1 to " + SimilarTracks.MAX_COUNT + ", not " + count);
    }
    List<SimilarTracks.Similar> found;
    try (Catalog catalog = LocalCatalog.open(state)) {
      found =
          new SimilarTracks(catalog).find(TypedId.resolve(id, catalog), threshold, count, method);
    }
    for (SimilarTracks.Similar track : found) {
      output.result(
          String.format(Locale.ROOT, "%5.1f%%  %s", 100 * track.bitErrorRate(), track.id()),
          json -> AuditJson.similar(json, track));
    }
    if (found.isEmpty()) {
      output.text("No other track is within a bit error rate of " + threshold + ".");
    } else if (top == null && found.size() == count) {
      Output.warn("only the nearest " + count + " are listed");
    }
    return Failures.DONE;
  }
}
