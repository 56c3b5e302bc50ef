package org.soundtoll.bench;

import org.soundtoll.bench.audio.AccuracyCommand;
import org.soundtoll.bench.audio.CostCommand;
import org.soundtoll.bench.cluster.ClusterBench;
import org.soundtoll.bench.ledger.LedgerCommand;
import org.soundtoll.bench.search.AuditCommand;
import org.soundtoll.bench.search.DuplicatesCommand;
import org.soundtoll.bench.search.MusicCommand;
import org.soundtoll.bench.search.PairsCommand;
import org.soundtoll.bench.search.PaperCommand;
import org.soundtoll.bench.search.RangeCommand;
import org.soundtoll.bench.search.ScaleCommand;
import org.soundtoll.bench.search.SearchCommand;
import org.soundtoll.bench.search.TiersCommand;
import org.soundtoll.bench.wire.FloodCommand;
import org.soundtoll.bench.wire.LiveCommand;
import org.soundtoll.bench.wire.WireCommand;
import org.soundtoll.daemon.cli.CommandPlugin;
import picocli.CommandLine.Command;

/** The {@code bench} command, which exists in a checkout and not in a package. */
@Command(
    description = "Measures Soundtoll against baselines and peers.",
    subcommands = {
      AccuracyCommand.class,
      CostCommand.class,
      WireCommand.class,
      LiveCommand.class,
      FloodCommand.class,
      LedgerCommand.class,
      SearchCommand.class,
      ClusterBench.class,
      ScaleCommand.class,
      PaperCommand.class,
      TiersCommand.class,
      MusicCommand.class,
      RangeCommand.class,
      PairsCommand.class,
      AuditCommand.class,
      DuplicatesCommand.class
    })
public final class BenchCommand implements CommandPlugin {
  @Override
  public String name() {
    return "bench";
  }

  @Override
  public Object command() {
    return this;
  }
}
