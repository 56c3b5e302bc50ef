package org.soundtoll.search;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.soundtoll.search.similar.SlidingJoin;
import org.soundtoll.search.similar.Streams;
import org.soundtoll.search.store.SmallFile;
import org.soundtoll.search.store.Snapshot;
import org.soundtoll.search.store.TrackRecord;

/**
 * Finds the tracks of a catalogue that share audio, and keeps the last findings in its folder.
 *
 * <p>They are a {@link SmallFile}: the time, then for each pair both ids, both tracks' checksums,
 * its seconds and error rate, and its passages.
 */
public final class CatalogAudit {
  private static final SmallFile FORMAT = new SmallFile("STOLLAUD", 1);

  /** Hears how far an audit is, from any thread but one at a time. */
  @FunctionalInterface
  public interface Progress {
    void reached(double share);
  }

  /** The pairs that an audit found, those that share most first. */
  public record Findings(Instant time, List<SharedAudio> pairs) {}

  private final Catalog catalog;
  private final Path file;

  public CatalogAudit(Catalog catalog) {
    this.catalog = catalog;
    this.file = catalog.folder().resolve("audit");
  }

  /** Audits the latest commit, on every core. A large one takes scratch space in its folder. */
  public Findings run(Progress progress) throws IOException {
    try (Snapshot snapshot = catalog.snapshot()) {
      List<Streams> tracks =
          snapshot
              .whollyIntactRecords()
              .sorted(Comparator.comparing(TrackRecord::id))
              .map(Streams::new)
              .toList();
      List<SharedAudio> pairs =
          new SlidingJoin(tracks)
              .run(catalog.folder(), progress).stream()
                  .sorted(
                      Comparator.comparingDouble(SharedAudio::seconds)
                          .reversed()
                          .thenComparing(SharedAudio::a)
                          .thenComparing(SharedAudio::b))
                  .toList();
      Findings findings = new Findings(Instant.ofEpochMilli(System.currentTimeMillis()), pairs);
      catalog.replaceFile(file, FORMAT.encode(out -> write(findings, snapshot, out)));
      return findings;
    }
  }

  /** The last audit, without the tracks that were removed or replaced since. Null before any. */
  public @Nullable Findings last() throws IOException {
    DataInputStream in;
    try {
      in = FORMAT.read(file);
    } catch (IOException e) {
      throw new IOException(e.getMessage() + ". Run 'soundtoll catalog audit' again.", e);
    }
    if (in == null) {
      return null;
    }
    try (Snapshot snapshot = catalog.snapshot()) {
      return read(in, snapshot);
    }
  }

  /** The track of a pair that is marked to be charged, or null while the pair is open. */
  public @Nullable String preferred(SharedAudio pair) {
    boolean first = catalog.isPreferred(pair.a());
    return first == catalog.isPreferred(pair.b()) ? null : first ? pair.a() : pair.b();
  }

  /**
   * Marks a track as the one to charge, and takes that mark from those that the last audit paired
   * it with, since two marks cancel out.
   *
   * @return the ids that lost the mark
   */
  public List<String> prefer(String trackId) throws IOException {
    Findings findings = last();
    List<String> unmarked =
        (findings == null ? List.<SharedAudio>of() : findings.pairs)
            .stream()
                .filter(pair -> pair.a().equals(trackId) || pair.b().equals(trackId))
                .map(pair -> pair.a().equals(trackId) ? pair.b() : pair.a())
                .filter(catalog::isPreferred)
                .toList();
    CatalogWriter writer = catalog.writer();
    writer.setPreferred(trackId, true);
    unmarked.forEach(id -> writer.setPreferred(id, false));
    writer.commit();
    return unmarked;
  }

  private static void write(Findings findings, Snapshot snapshot, DataOutputStream out)
      throws IOException {
    out.writeLong(findings.time.toEpochMilli());
    out.writeInt(findings.pairs.size());
    for (SharedAudio pair : findings.pairs) {
      for (String id : List.of(pair.a(), pair.b())) {
        out.writeUTF(id);
        out.writeInt(Objects.requireNonNull(snapshot.find(id, false)).checksum());
      }
      out.writeDouble(pair.seconds());
      out.writeDouble(pair.bitErrorRate());
      out.writeInt(pair.passages().size());
      for (SharedAudio.Passage passage : pair.passages()) {
        out.writeDouble(passage.aStartSeconds());
        out.writeDouble(passage.bStartSeconds());
        out.writeDouble(passage.seconds());
      }
    }
  }

  private static Findings read(DataInputStream in, Snapshot snapshot) throws IOException {
    Instant time = Instant.ofEpochMilli(in.readLong());
    List<SharedAudio> pairs = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      String a = readCurrentId(in, snapshot);
      String b = readCurrentId(in, snapshot);
      double seconds = in.readDouble();
      double bitErrorRate = in.readDouble();
      List<SharedAudio.Passage> passages = new ArrayList<>();
      for (int count = in.readInt(); count > 0; count--) {
        passages.add(new SharedAudio.Passage(in.readDouble(), in.readDouble(), in.readDouble()));
      }
      if (a != null && b != null) {
        pairs.add(new SharedAudio(a, b, seconds, bitErrorRate, List.copyOf(passages)));
      }
    }
    return new Findings(time, List.copyOf(pairs));
  }

  private static @Nullable String readCurrentId(DataInputStream in, Snapshot snapshot)
      throws IOException {
    String id = in.readUTF();
    int checksum = in.readInt();
    TrackRecord now = snapshot.find(id, false);
    return now != null && now.checksum() == checksum ? id : null;
  }
}
