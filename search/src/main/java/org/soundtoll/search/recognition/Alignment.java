package org.soundtoll.search.recognition;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.Snippet;

/** One way to lay a track on a recording, and how each snippet fares under it. */
final class Alignment {
  /**
   * A snippet of bass notes fixes the offset only to some samples, and treble needs it exact. So
   * every snippet is compared this far to either side, and the best sum decides.
   */
  private static final int NUDGE = 12;

  private static final double MAX_DOUBTFUL_RATE = 0.38;

  /** Sliding tries thousands of places, so it must find a closer fit than the threshold. */
  private static final double MAX_SLID_RATE = 0.22;

  private static final long MAX_SLIDE = Hifp.samples(10);
  private static final int MAX_FAILED_SLIDES = 6;

  // A snippet is distinctive when the track explains it better than a steady tone would.
  private static final double MIN_SELF_RATE = 0.08;
  private static final double MIN_LEAD_OVER_SELF = 0.04;

  /**
   * @param errors for each nudge
   */
  private record Score(long offset, int trackWords, int words, short[] errors, double selfRate) {}

  private final Fingerprint track;
  private final double maxRate;
  private final NavigableMap<Integer, Score> scores = new TreeMap<>();

  /** A gap of doubtful length moves the offset, so there is one for each value of the slack. */
  private final NavigableMap<Long, Long> offsetBySlack = new TreeMap<>();

  private final int[] errorSums = new int[2 * NUDGE + 1];
  private int nudge = NUDGE;
  private int failedSlides;
  private int agreeing;
  private double merit;
  private int distinctive;
  private int differing;

  Alignment(Fingerprint track, double maxRate, Heard nominating, long offset) {
    this.track = track;
    this.maxRate = maxRate;
    offsetBySlack.put(nominating.slack, offset);
    compare(nominating);
  }

  boolean isAt(Heard heard, long offset) {
    return Math.abs(nearestOffset(heard.slack).getValue() - offset) <= NUDGE;
  }

  void compare(Heard heard) {
    long offset = offsetFor(heard);
    long middle = heard.start + offset + Snippet.SAMPLES / 2;
    if (middle < 0 || middle >= track.samples()) {
      return;
    }
    int trackWords = soundingWords(heard.start + offset);
    int mask = trackWords & heard.sounding;
    int words = Integer.bitCount(mask);
    short[] errors = new short[errorSums.length];
    boolean fits = false;
    for (int i = 0; i < errors.length && words >= Snippet.MIN_WORDS; i++) {
      errors[i] = (short) heard.errors(track, offset + i - NUDGE, mask);
      fits |= errors[i] <= maxRate * words * Long.SIZE;
    }
    double selfRate = fits ? Math.max(heard.selfErrorRate(), heard.changeRate()) : 0;
    scores.put(
        heard.slot, new Score(offset, Integer.bitCount(trackWords), words, errors, selfRate));
    if (fits) {
      learn(errors, heard.slot);
    } else {
      count(heard.slot);
    }
  }

  private void learn(short[] errors, int slot) {
    int before = nudge;
    for (int i = 0; i < errors.length; i++) {
      errorSums[i] += errors[i];
    }
    for (int i = 0; i < errors.length; i++) {
      nudge = errorSums[i] < errorSums[nudge] ? i : nudge;
    }
    if (nudge == before) {
      count(slot);
    } else {
      agreeing = 0;
      merit = 0;
      distinctive = 0;
      differing = 0;
      scores.keySet().forEach(this::count);
    }
  }

  private void count(int slot) {
    if (verdict(slot) == Verdict.AGREES) {
      agreeing++;
      merit += 0.5 - errorRate(slot);
    }
    differing += verdict(slot) == Verdict.DIFFERS ? 1 : 0;
    distinctive += isDistinctive(slot) ? 1 : 0;
  }

  /** The number of snippets that agree. */
  int agreeing() {
    return agreeing;
  }

  /**
   * Their lead over chance. Over a held note, an alignment one period off agrees too, but worse.
   */
  double merit() {
    return merit;
  }

  /** The number of them that are more than a steady tone. */
  int distinctive() {
    return distinctive;
  }

  /** The number of snippets that are other music. */
  int differing() {
    return differing;
  }

  /** Whether the latest snippets, this many in a row, are other music. */
  boolean endsInDifferences(int count) {
    int differing = 0;
    for (int slot : scores.descendingKeySet()) {
      if (verdict(slot) == Verdict.AGREES) {
        return false;
      }
      if (verdict(slot) == Verdict.DIFFERS && ++differing == count) {
        return true;
      }
    }
    return false;
  }

  Verdict verdict(int slot) {
    Score score = scores.get(slot);
    if (score == null) {
      return Verdict.OUTSIDE;
    } else if (score.words() < Snippet.MIN_WORDS) {
      return score.trackWords() == Snippet.WORDS ? Verdict.SILENT : Verdict.QUIET;
    }
    double rate = errorRate(slot);
    return rate <= maxRate
        ? Verdict.AGREES
        : rate <= MAX_DOUBTFUL_RATE ? Verdict.DOUBTFUL : Verdict.DIFFERS;
  }

  boolean isDistinctive(int slot) {
    Score score = scores.get(slot);
    return score != null
        && verdict(slot) == Verdict.AGREES
        && score.selfRate() >= Math.max(MIN_SELF_RATE, errorRate(slot) + MIN_LEAD_OVER_SELF);
  }

  /** The number of words that were compared in a slot. */
  int words(int slot) {
    Score score = scores.get(slot);
    return score == null || score.words() < Snippet.MIN_WORDS ? 0 : score.words();
  }

  /** NaN where nothing was compared. */
  double errorRate(int slot) {
    Score score = scores.get(slot);
    return score == null ? Double.NaN : score.errors()[nudge] / (words(slot) * (double) Long.SIZE);
  }

  /** Add it to a position near that slot to get the position in the track. */
  long offset(int slot) {
    Map.@Nullable Entry<Integer, Score> near = scores.floorEntry(slot);
    near = near == null ? scores.firstEntry() : near;
    return (near == null ? offsetBySlack.firstEntry().getValue() : near.getValue().offset())
        + nudge
        - NUDGE;
  }

  /** Where on the recording the track starts. */
  long start() {
    return -offset(0);
  }

  long end() {
    return track.samples() - offset(Integer.MAX_VALUE);
  }

  private Map.Entry<Long, Long> nearestOffset(long slack) {
    Map.Entry<Long, Long> below = offsetBySlack.floorEntry(slack);
    Map.Entry<Long, Long> above = offsetBySlack.ceilingEntry(slack);
    if (below == null || above == null) {
      return below == null ? offsetBySlack.firstEntry() : below;
    }
    return slack - below.getKey() <= above.getKey() - slack ? below : above;
  }

  /** Beyond a gap of doubtful length, slides the snippet over the doubt. */
  private long offsetFor(Heard heard) {
    Map.Entry<Long, Long> nearest = nearestOffset(heard.slack);
    long known = nearest.getValue();
    long doubt = Math.min(MAX_SLIDE, Math.abs(heard.slack - nearest.getKey()));
    int words = Integer.bitCount(heard.sounding);
    if (doubt == 0
        || words <= Snippet.MIN_WORDS
        || failedSlides >= MAX_FAILED_SLIDES
        || heard.start + known + doubt < 0
        || heard.start + known - doubt > track.samples()) {
      return known;
    }
    long best = known;
    int least = Integer.MAX_VALUE;
    for (long move = -doubt / 4 * 4; move <= doubt; move += Snippet.SEARCH_PHASE_STEP) {
      int errors = heard.errors(track, known + move, heard.sounding);
      if (errors < least) {
        least = errors;
        best = known + move;
      }
    }
    if (least > MAX_SLID_RATE * words * Long.SIZE) {
      failedSlides++;
      return known;
    }
    failedSlides = 0;
    offsetBySlack.put(heard.slack, best);
    return best;
  }

  /** A bit for each word of a snippet at that place in the track, set where the track sounds. */
  private int soundingWords(long place) {
    int flags = 0;
    for (int word = 0; word < Snippet.WORDS; word++) {
      long from = place + (long) word * Hifp.SAMPLES_PER_WORD;
      if (from >= 0
          && from + Hifp.SAMPLES_PER_WORD <= track.samples()
          && track.isSounding((int) ((from + Hifp.SAMPLES_PER_WORD / 2) / Hifp.SAMPLES_PER_WORD))) {
        flags |= 1 << word;
      }
    }
    return flags;
  }
}
