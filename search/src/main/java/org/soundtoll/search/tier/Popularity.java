package org.soundtoll.search.tier;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/**
 * How often tracks matched lately: each match counts one, and counts fade by half in every half
 * life. It holds track ids and nothing about who received them. Safe for any number of threads.
 *
 * <p>Its file is "STOLLPOP", version int32, int32 tracks, each as text and a float, then CRC-32C.
 */
public final class Popularity {
  private static final long MAGIC = 0x53544F4C4C504F50L;
  private static final int VERSION = 1;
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
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    CRC32C crc = new CRC32C();
    DataOutputStream out = new DataOutputStream(new CheckedOutputStream(bytes, crc));
    Map<String, Double> saved = copy();
    out.writeLong(MAGIC);
    out.writeInt(VERSION);
    out.writeInt(saved.size());
    for (Map.Entry<String, Double> track : saved.entrySet()) {
      out.writeUTF(track.getKey());
      out.writeFloat(track.getValue().floatValue());
    }
    out.writeInt((int) crc.getValue());
    return bytes.toByteArray();
  }

  /** Adds the scores in a file, if there is one. A damaged file adds nothing. */
  public void load(Path file) throws IOException {
    byte[] bytes;
    try {
      bytes = Files.readAllBytes(file);
    } catch (NoSuchFileException e) {
      return;
    }
    CRC32C crc = new CRC32C();
    DataInputStream in =
        new DataInputStream(new CheckedInputStream(new ByteArrayInputStream(bytes), crc));
    if (in.readLong() != MAGIC || in.readInt() != VERSION) {
      throw new IOException("its format is unknown");
    }
    Map<String, Double> loaded = new HashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      loaded.put(in.readUTF(), (double) in.readFloat());
    }
    if ((int) crc.getValue() != in.readInt()) {
      throw new IOException("its checksum is wrong");
    }
    synchronized (this) {
      loaded.forEach((id, score) -> scores.merge(id, score, Double::sum));
    }
  }
}
