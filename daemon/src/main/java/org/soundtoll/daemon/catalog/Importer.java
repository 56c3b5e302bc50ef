package org.soundtoll.daemon.catalog;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.soundtoll.daemon.cli.InOrder;
import org.soundtoll.daemon.cli.Progress;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Tags;
import org.soundtoll.licensing.Manifest;
import org.soundtoll.licensing.Money;
import org.soundtoll.licensing.Terms;
import org.soundtoll.licensing.Tracks;
import org.soundtoll.search.CatalogWriter;
import org.soundtoll.search.Recognizer;
import org.soundtoll.search.TrackStore;

/**
 * Fingerprints files on every core and commits them in batches. A track is acknowledged only after
 * its commit. Its terms are stored first, so that a track that can match always has a price.
 */
public final class Importer {
  private static final Duration BATCH_TIME = Duration.ofSeconds(2);
  private static final int BATCH_TRACKS = 1000;

  /** What became of a track. */
  public enum Change {
    ADDED,
    UNCHANGED,
    /** New terms, for the same audio. */
    UPDATED,
    REPLACED
  }

  /** A track that is safely stored, and what the operator should look into. */
  public record Stored(Terms terms, Change change, @Nullable String warning) {}

  private final TrackStore catalog;
  private final CatalogWriter writer;
  private final Tracks tracks;
  private final Money defaultPrice;
  private final Consumer<Stored> acknowledge;
  private final Consumer<String> problems;
  private final Map<String, Reading.Track> firstById = new HashMap<>();
  private final List<Stored> batch = new ArrayList<>();

  public Importer(
      TrackStore catalog,
      Tracks tracks,
      Money defaultPrice,
      Consumer<Stored> acknowledge,
      Consumer<String> problems) {
    this.catalog = catalog;
    this.writer = catalog.writer();
    this.tracks = tracks;
    this.defaultPrice = defaultPrice;
    this.acknowledge = acknowledge;
    this.problems = problems;
  }

  public void add(Manifest manifest) throws IOException {
    Sources sources = new Sources(problems);
    sources.add(manifest);
    add(sources.all(), false);
  }

  void add(List<Source> sources, boolean replace) throws IOException {
    long committedAt = System.nanoTime();
    try (Progress progress = new Progress("Adding", sources.size());
        InOrder<Reading> readings = InOrder.map(sources, source -> Reading.of(source, catalog))) {
      for (Reading reading : readings) {
        switch (reading) {
          case Reading.Track track -> take(track, replace);
          case Reading.Failed failed -> problems.accept(failed.message());
          case Reading.NotAudio _ -> {}
        }
        progress.advance(1);
        if (batch.size() >= BATCH_TRACKS
            || System.nanoTime() - committedAt > BATCH_TIME.toNanos()) {
          commit();
          committedAt = System.nanoTime();
        }
      }
      commit();
    }
  }

  private void take(Reading.Track track, boolean replace) throws IOException {
    Source source = track.source();
    String id = source.id();
    Reading.Track first =
        firstById.putIfAbsent(id, new Reading.Track(source, track.digest(), Tags.NONE, null));
    if (first != null) {
      if (!first.digest().equals(track.digest())) {
        refuse(source, "is taken by " + first.source().file() + ". Give it another in a manifest");
      }
      return;
    }
    Fingerprint known = catalog.fingerprint(id);
    Fingerprint fresh = track.fingerprint();
    boolean otherAudio =
        known != null && fresh != null && !Arrays.equals(known.words(), fresh.words());
    if (otherAudio && !replace) {
      refuse(source, "belongs to other audio. Give it another in a manifest, or add --replace");
      return;
    }
    Terms stored = tracks.get(id).orElse(null);
    Terms terms = source.terms(stored, track.tags(), defaultPrice);
    Change change = terms.equals(stored) ? Change.UNCHANGED : Change.UPDATED;
    if (fresh != null) {
      writer.put(id, track.digest(), fresh);
      change = known == null ? Change.ADDED : otherAudio ? Change.REPLACED : change;
    }
    String warning = warning(fresh == null ? known : fresh);
    if (warning == null && (known == null || otherAudio)) {
      warning = inherited(terms, source.terms(null, track.tags(), defaultPrice));
    }
    batch.add(new Stored(terms, change, warning));
  }

  /** New audio keeps the terms of its id, which is wrong if it is another work. */
  private static @Nullable String inherited(Terms kept, Terms own) {
    boolean contradicted =
        Stream.<Function<Terms, String>>of(
                Terms::title, Terms::artist, Terms::isrc, Terms::rightsHolder)
            .anyMatch(
                field ->
                    !field.apply(own).isEmpty() && !field.apply(own).equals(field.apply(kept)));
    return contradicted
        ? "tags that differ from the terms that it takes over with the id. Correct them in a manifest, or remove the track and add it again"
        : null;
  }

  private void refuse(Source source, String reason) {
    problems.accept(
        source.file() + " was not added: the id \"" + source.id() + "\" " + reason + ".");
  }

  private static @Nullable String warning(@Nullable Fingerprint track) {
    double needed = Recognizer.MIN_AGREED_SECONDS + 1;
    return track == null || track.soundingSeconds() >= needed
        ? null
        : String.format(
            Locale.ROOT,
            "too little sound to be recognised: %.1f s, and a match needs about %.0f s",
            track.soundingSeconds(),
            needed);
  }

  private void commit() throws IOException {
    if (!batch.isEmpty()) {
      tracks.putAll(batch.stream().map(Stored::terms).toList());
      writer.commit();
      batch.forEach(acknowledge);
      batch.clear();
    }
  }
}
