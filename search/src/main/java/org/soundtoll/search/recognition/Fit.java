package org.soundtoll.search.recognition;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.Snippet;
import org.soundtoll.fingerprint.Spans;
import org.soundtoll.search.Evidence;
import org.soundtoll.search.Tier;

/**
 * What is kept of a candidate when it is over: the stretch of the recording that each of its
 * snippets stands for, with the verdict. Shares are measured in these stretches, not in snippets,
 * so listening closely in one place does not tip them.
 */
final class Fit {
  private record Stretch(long from, long to, long offset, Verdict verdict) {}

  final String trackId;
  private final Tier tier;
  private final Spans trackSound = new Spans();
  private final List<Stretch> stretches = new ArrayList<>();
  private final List<Evidence.Point> points = new ArrayList<>();
  private final long offset;
  private long start = Long.MAX_VALUE;
  private long end;
  private int comparedWords;
  private int agreedWords;
  private int distinctiveWords;
  private double errorWords;

  Fit(Candidate candidate, long length) {
    trackId = candidate.trackId;
    tier = candidate.tier;
    offset = candidate.leading().offset(0);
    markSound(candidate.track);
    for (int slot : candidate.slots()) {
      Alignment alignment = candidate.explaining(slot);
      if (alignment.verdict(slot) != Verdict.OUTSIDE) {
        count(alignment, slot);
        stretch(candidate, alignment, slot, length);
      }
    }
  }

  private void markSound(Fingerprint track) {
    int from = 0;
    for (int word = 0; word <= track.words().length; word++) {
      if (word == track.words().length || !track.isSounding(word)) {
        trackSound.add((long) from * Hifp.SAMPLES_PER_WORD, (long) word * Hifp.SAMPLES_PER_WORD);
        from = word + 1;
      }
    }
  }

  private void count(Alignment alignment, int slot) {
    int words = alignment.words(slot);
    comparedWords += words;
    if (words > 0) {
      points.add(new Evidence.Point(Hifp.seconds(Heard.startOf(slot)), alignment.errorRate(slot)));
    }
    if (alignment.verdict(slot) == Verdict.AGREES) {
      agreedWords += words;
      errorWords += words * alignment.errorRate(slot);
      distinctiveWords += alignment.isDistinctive(slot) ? words : 0;
    }
  }

  private void stretch(Candidate candidate, Alignment alignment, int slot, long length) {
    long shift = alignment.offset(slot);
    Integer before = candidate.slots().lower(slot);
    Integer after = candidate.slots().higher(slot);
    long from = Math.max(-shift, border(candidate, alignment, slot, before, 0));
    long to =
        Math.min(
            candidate.track.samples() - shift, border(candidate, alignment, slot, after, length));
    Verdict verdict = alignment.verdict(slot);
    if (verdict != Verdict.AGREES) {
      stretches.add(new Stretch(from, to, shift, verdict));
      return;
    }
    // A long gap counts as agreed only when the same alignment holds on its other side.
    long own = Heard.startOf(slot);
    long first = agrees(alignment, before) ? from : Math.max(from, own - Hearing.MAX_REACH);
    long last =
        agrees(alignment, after) ? to : Math.min(to, own + Snippet.SAMPLES + Hearing.MAX_REACH);
    stretches.add(new Stretch(from, to, shift, Verdict.DOUBTFUL));
    stretches.add(new Stretch(first, last, shift, verdict));
    start = Math.min(start, first);
    end = Math.max(end, last);
  }

  /** Halfway to the neighbour, unless the track starts or ends between them. */
  private static long border(
      Candidate candidate,
      Alignment alignment,
      int slot,
      @Nullable Integer neighbour,
      long otherwise) {
    return neighbour == null
            || (candidate.verdict(neighbour) == Verdict.OUTSIDE
                && alignment.verdict(neighbour) == Verdict.OUTSIDE)
        ? otherwise
        : Heard.between(slot, neighbour);
  }

  private static boolean agrees(Alignment alignment, @Nullable Integer slot) {
    return slot != null && alignment.verdict(slot) == Verdict.AGREES;
  }

  double agreedSeconds() {
    return Hifp.seconds((long) agreedWords * Hifp.SAMPLES_PER_WORD);
  }

  /** The share of what agreed that is more than a steady tone. */
  double distinctiveShare() {
    return distinctiveWords / (double) agreedWords;
  }

  /** Where in the recording the verdict is one of these. */
  Spans inRecording(Predicate<Verdict> wanted) {
    Spans spans = new Spans();
    for (Stretch stretch : stretches) {
      if (wanted.test(stretch.verdict())) {
        spans.add(stretch.from(), stretch.to());
      }
    }
    return spans;
  }

  /** How much of the track's sound is nowhere plausibly in the recording. */
  long unheardSamples() {
    return trackSound.total() - inTrack(Verdict::isPlausible, new Spans()).overlap(trackSound);
  }

  private Spans inTrack(Predicate<Verdict> wanted, Spans leftOut) {
    Spans spans = new Spans();
    for (Stretch stretch : stretches) {
      if (wanted.test(stretch.verdict())) {
        Spans whole = new Spans();
        whole.add(stretch.from(), stretch.to());
        whole
            .minus(leftOut)
            .forEach((from, to) -> spans.add(from + stretch.offset(), to + stretch.offset()));
      }
    }
    return spans;
  }

  /**
   * @param sound where the recording is not silent
   * @param undelivered what of it never reached the receiver
   */
  Evidence evidence(Spans sound, Spans undelivered) {
    double trackSamples = trackSound.total();
    Spans agreedInTrack = inTrack(Verdict.AGREES::equals, new Spans());
    // A snippet that fell into a pause says nothing of the sound around it, for or against.
    Spans untested = inTrack(Verdict.QUIET::equals, new Spans()).minus(agreedInTrack);
    double trackShare =
        agreedInTrack.overlap(trackSound)
            / (double) Math.max(1, trackSound.minus(untested).total());
    // A passage that is played in a loop explains only its own length of the recording.
    long explained =
        Math.min(inRecording(Verdict.AGREES::equals).overlap(sound), agreedInTrack.total());
    // Sound where the track is silent may be a copy's hiss, but much of it is another work.
    long excused = Math.min(explained / 2, inRecording(Verdict.QUIET::equals).overlap(sound));
    long comparable = sound.total() - excused;
    double delivered =
        inTrack(Verdict::isPlausible, undelivered).overlap(trackSound) / trackSamples;
    int step = Math.ceilDiv(points.size(), Evidence.MAX_POINTS);
    return new Evidence(
        trackId,
        tier,
        Hifp.seconds(offset),
        Hifp.seconds(start),
        Hifp.seconds(end),
        Hifp.seconds((long) comparedWords * Hifp.SAMPLES_PER_WORD),
        agreedSeconds(),
        errorWords / agreedWords,
        Math.min(1, explained / (double) Math.max(1, comparable)),
        trackShare,
        // What the mirror lost at either end counts as delivered, for no more than what agreed.
        Math.min(delivered, 2 * trackShare),
        IntStream.iterate(0, i -> i < points.size(), i -> i + step).mapToObj(points::get).toList());
  }
}
