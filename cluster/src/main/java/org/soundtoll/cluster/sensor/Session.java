package org.soundtoll.cluster.sensor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.soundtoll.cluster.UnreachableException;
import org.soundtoll.cluster.call.ColdTier;
import org.soundtoll.cluster.call.PackedSnippet;
import org.soundtoll.cluster.grid.Stamp;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.Snippet;
import org.soundtoll.search.Nomination;
import org.soundtoll.search.Recognition;
import org.soundtoll.search.TrackIndex;
import org.soundtoll.search.store.TrackRecord;

/**
 * The index for one pass over one transfer. It asks the cluster about every snippet that no vetted
 * hot track explains. After a call has failed it goes on with the hot tier alone, and never throws:
 * {@link #isSure} tells what the result is worth.
 */
public final class Session implements TrackIndex {
  /** A transfer is a whole copy when it and the track are this much of each other. */
  private static final double WHOLE_SHARE = 0.9;

  private static final double EXPLAINED_BIT_ERROR_RATE = 0.25;

  /** A mix may nominate any number of tracks. Past this, they are fetched each time. */
  private static final int MAX_KEPT_TRACKS = 64;

  private final ColdTier cold;
  private final HotTier hot;
  private final HotTier.Contents contents;
  private final Consumer<byte[]> heard;
  private final Map<String, TrackRecord> tracks = new HashMap<>();
  private @Nullable Fingerprint playing;
  private long playingOffset;
  private long generation = Long.MAX_VALUE;
  private @Nullable String failure;
  private boolean cutOff;
  private boolean skipped;

  /**
   * @param contents what may be used of the hot tier
   * @param heard gets each snippet, packed
   */
  public Session(
      ColdTier cold,
      boolean reachable,
      HotTier hot,
      HotTier.Contents contents,
      Consumer<byte[]> heard) {
    this.cold = cold;
    this.cutOff = !reachable;
    this.hot = hot;
    this.contents = contents;
    this.heard = heard;
  }

  @Override
  public List<Nomination> nominate(Snippet snippet) {
    byte[] packed = PackedSnippet.pack(snippet);
    heard.accept(packed);
    if (snippet.sounding() == 0) {
      return List.of();
    }
    List<Nomination> found = new ArrayList<>();
    if (!contents.members().isEmpty()) {
      hot.catalog().nominate(snippet).stream()
          .filter(one -> contents.members().contains(one.trackId()))
          .forEach(found::add);
    }
    if (isExplained(snippet, found)) {
      skipped = true;
    } else if (!cutOff) {
      try {
        ColdTier.Found remote = cold.nominate(packed);
        generation = Math.min(generation, remote.generation());
        found.addAll(remote.nominations());
      } catch (UnreachableException e) {
        cutOff = true;
        failure = e.getMessage();
      }
    }
    return Nomination.merge(found);
  }

  /** Most snippets fall between the indexed windows, so the last vetted hit is followed too. */
  private boolean isExplained(Snippet snippet, List<Nomination> hotHits) {
    if (playing != null && agrees(snippet, playing, playingOffset)) {
      return true;
    }
    for (Nomination hit : hotHits) {
      if (contents.vetted().contains(hit.trackId())) {
        playing = hot.catalog().fingerprint(hit.trackId());
        playingOffset = hit.offset();
        return true;
      }
    }
    return false;
  }

  private static boolean agrees(Snippet snippet, Fingerprint track, long offset) {
    long place = snippet.start() + offset;
    int phase = (int) (-place & (Snippet.PHASES - 1));
    long firstBit = (place + phase) / Hifp.SAMPLES_PER_BIT;
    if (firstBit < 0 || firstBit + Snippet.BITS > track.bitLength()) {
      return false;
    }
    int errors = 0;
    for (int word = 0; word < Snippet.WORDS; word++) {
      long stored = Hifp.bitsAt(track.words(), (int) firstBit + word * Long.SIZE);
      errors +=
          snippet.isSounding(word) ? Long.bitCount(stored ^ snippet.phases()[phase][word]) : 0;
    }
    return errors <= EXPLAINED_BIT_ERROR_RATE * Long.SIZE * Integer.bitCount(snippet.sounding());
  }

  @Override
  public @Nullable Fingerprint fingerprint(String trackId) {
    TrackRecord track = track(trackId);
    return track == null ? null : track.fingerprint();
  }

  @Override
  public boolean isPreferred(String trackId) {
    TrackRecord track = track(trackId);
    Stamp stamp = track == null ? null : Stamp.parse(track.digest());
    return stamp != null && stamp.preferred();
  }

  private @Nullable TrackRecord track(String id) {
    TrackRecord track = tracks.get(id);
    if (track == null && contents.members().contains(id)) {
      String stamp = hot.catalog().digest(id);
      Fingerprint bits = hot.catalog().fingerprint(id);
      track = stamp == null || bits == null ? null : TrackRecord.of(id, stamp, bits);
    }
    if (track == null && !cutOff) {
      try {
        track = cold.fetch(id);
      } catch (UnreachableException e) {
        cutOff = true;
        failure = e.getMessage();
      }
    }
    if (track != null && tracks.size() < MAX_KEPT_TRACKS) {
      tracks.put(id, track);
    }
    return track;
  }

  @Override
  public boolean isPartial() {
    return cutOff;
  }

  /** Why a call failed, if one did. */
  public @Nullable String failure() {
    return failure;
  }

  /**
   * Whether asking the whole cluster about every snippet would have led to the same results.
   *
   * @param now what may be used of the hot tier by now
   */
  public boolean isSure(List<Recognition> results, HotTier.Contents now) {
    if (!cutOff && !skipped) {
      return true;
    }
    String id = wholeCopyOf(results);
    return id != null
        && now.generation() == contents.generation()
        && contents.vetted().contains(id)
        && now.vetted().contains(id);
  }

  /** Offers the hot tier the track that this transfer was a whole copy of, if it vetted it. */
  public void vet(List<Recognition> results) {
    String id = wholeCopyOf(results);
    if (id != null && !cutOff && !skipped && tracks.size() < MAX_KEPT_TRACKS) {
      hot.offer(id, generation, tracks.values());
    }
  }

  private static @Nullable String wholeCopyOf(List<Recognition> results) {
    return results.size() == 1
            && results.getFirst() instanceof Recognition.Match match
            && match.evidence().transferShare() >= WHOLE_SHARE
            && match.evidence().trackShare() >= WHOLE_SHARE
        ? match.evidence().trackId()
        : null;
  }
}
