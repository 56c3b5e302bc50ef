package org.soundtoll.daemon.catalog;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.soundtoll.config.ConfigException;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.cli.Progress;
import org.soundtoll.daemon.cli.StateOptions;
import org.soundtoll.search.Catalog;
import org.soundtoll.search.CatalogAudit;
import org.soundtoll.search.SharedAudio;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code soundtoll catalog audit}. */
@Command(name = "audit", description = "List the pairs of tracks that share audio, and where.")
final class CatalogPairs implements Callable<Integer> {
  private static final int PERCENT = 100;

  @Mixin private StateOptions state;
  @Mixin private Output output;

  private long percentDone;

  @Override
  public Integer call() throws IOException, ConfigException {
    try (Catalog catalog = LocalCatalog.open(state)) {
      CatalogAudit audit = new CatalogAudit(catalog);
      List<SharedAudio> pairs;
      try (Progress progress = new Progress("Auditing (per cent)", PERCENT)) {
        pairs = audit.run(share -> show(progress, (long) (share * PERCENT))).pairs();
      }
      int open = 0;
      for (SharedAudio pair : pairs) {
        String preferred = audit.preferred(pair);
        open += preferred == null ? 1 : 0;
        output.result(describe(pair, preferred), json -> AuditJson.pair(json, pair, preferred));
      }
      output.text(
          pairs.isEmpty()
              ? "No two tracks share audio."
              : "Pairs: " + pairs.size() + ", of which open: " + open + ".");
      if (open > 0) {
        output.text("Mark the track to charge with 'soundtoll catalog prefer ID'.");
      }
    }
    return Failures.DONE;
  }

  private void show(Progress progress, long percent) {
    progress.advance(percent - percentDone);
    percentDone = percent;
  }

  private static String describe(SharedAudio pair, @Nullable String preferred) {
    StringBuilder text =
        new StringBuilder(
            String.format(
                Locale.ROOT,
                "%s and %s share %.0f s, with %.1f%% of bits different%s",
                pair.a(),
                pair.b(),
                pair.seconds(),
                100 * pair.bitErrorRate(),
                preferred == null ? "" : "; " + preferred + " is charged"));
    for (SharedAudio.Passage passage : pair.passages()) {
      text.append("\n  ")
          .append(span(passage.aStartSeconds(), passage.seconds()))
          .append(" of the first is ")
          .append(span(passage.bStartSeconds(), passage.seconds()))
          .append(" of the second");
    }
    return text.toString();
  }

  private static String span(double start, double seconds) {
    long from = Math.round(start);
    long to = Math.round(start + seconds);
    return String.format(Locale.ROOT, "%d:%02d-%d:%02d", from / 60, from % 60, to / 60, to % 60);
  }
}
