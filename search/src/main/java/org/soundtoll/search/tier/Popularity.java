package org.soundtoll.search.tier;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.soundtoll.search.store.SmallFile;

/**
 * How often tracks matched lately: each match counts one, and counts fade by half in every half
 * life. It holds track ids and nothing about who received them. Safe for any number of threads.
 *
 * <p>Its file is a {@link SmallFile}: int32 tracks, each as text and a float.
 */
public final class Popularity {
  private static final SmallFile FORMAT = new SmallFile("STOLLPOP", 1);
  private static final int MAX_TRACKS = 500_000;
  private static final double FORGOTTEN = 0.01;

  private final Duration halfLife;
  private final Map<String, Double> scores = new HashMap<>();
  private long matches;

  public Popularity(Duration halfLife) {
    this.halfLife = halfLife;
  }

  public synchronized void record(String id) {
    matches++;
    if (scores.size() < 2 * MAX_TRACKS || scores.containsKey(id)) {
      scores.merge(id, 1.0, Double::sum);
    }
  }

  /** The number of matches that were ever recorded here. */
  public synchronized long matches() {
    return matches;
  }

  public synchronized void age(Duration passed) {
    double kept = Math.pow(0.5, (double) passed.toMillis() / halfLife.toMillis());
    scores.replaceAll((id, score) -> score * kept);
    scores.values().removeIf(score -> score < FORGOTTEN);
  }

  /** The tracks, most popular first. Those beyond the limit are forgotten. */
  public List<String> ranking() {
    List<String> ids =
        copy().entrySet().stream()
            .sorted(
                Map.Entry.<String, Double>comparingByValue(Comparator.reverseOrder())
                    .thenComparing(Map.Entry.comparingByKey()))
            .map(Map.Entry::getKey)
            .toList();
    int kept = Math.min(ids.size(), MAX_TRACKS);
    synchronized (this) {
      ids.subList(kept, ids.size()).forEach(scores::remove);
    }
    return ids.subList(0, kept);
  }

  private synchronized Map<String, Double> copy() {
    return new HashMap<>(scores);
  }

  byte[] encode() throws IOException {
    Map<String, Double> saved = copy();
    return FORMAT.encode(
        out -> {
          out.writeInt(saved.size());
          for (Map.Entry<String, Double> track : saved.entrySet()) {
            out.writeUTF(track.getKey());
            out.writeFloat(track.getValue().floatValue());
          }
        });
  }

  /** Adds the scores in a file, if there is one. A damaged file adds nothing. */
  public synchronized void load(Path file) throws IOException {
    DataInputStream in = FORMAT.read(file);
    if (in != null) {
      for (int left = in.readInt(); left > 0; left--) {
        scores.merge(in.readUTF(), (double) in.readFloat(), Double::sum);
      }
    }
  }
}
