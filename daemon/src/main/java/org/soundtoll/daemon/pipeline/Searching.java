package org.soundtoll.daemon.pipeline;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.soundtoll.cluster.ClusterCatalog;
import org.soundtoll.cluster.Finding;
import org.soundtoll.cluster.SensorSearch;
import org.soundtoll.config.Configuration;
import org.soundtoll.daemon.audio.Ear;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.cli.StateOptions;
import org.soundtoll.fingerprint.MemoryBudget;
import org.soundtoll.fingerprint.Recording;
import org.soundtoll.search.Recognizer;
import org.soundtoll.search.TrackStore;

/**
 * A pipeline's catalogue and how it is searched.
 *
 * @param sensor only when live traffic is searched in a cluster; a replay waits for it instead
 */
record Searching(TrackStore catalog, @Nullable SensorSearch sensor, Tally tally) implements Ear {
  static Searching open(Path data, Configuration config, boolean live, Tally tally)
      throws IOException {
    TrackStore catalog = StateOptions.openCatalog(data, config);
    if (live && catalog instanceof ClusterCatalog cluster) {
      return new Searching(
          cluster, cluster.openSensor(data.resolve("hot"), config.search()), tally);
    } else if (catalog.size() == 0) {
      Output.warn("the catalogue is empty. Fill it with 'soundtoll catalog add'.");
    }
    return new Searching(catalog, null, tally);
  }

  @Override
  public Finding recognize(Recording recording, MemoryBudget held) throws IOException {
    return sensor == null
        ? new Finding.Decided(new Recognizer(new TimedIndex(catalog, tally)).recognize(recording))
        : sensor.recognize(recording, held, index -> new TimedIndex(index, tally));
  }

  @Override
  public Finding review(Finding.Undecided waiting) {
    return sensor == null ? Ear.super.review(waiting) : sensor.review(waiting);
  }
}
