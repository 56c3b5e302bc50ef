package org.soundtoll.search.recognition;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.Spans;
import org.soundtoll.search.Evidence;
import org.soundtoll.search.Recognition;
import org.soundtoll.search.Recognition.NearMiss;
import org.soundtoll.search.Recognition.Refusal;
import org.soundtoll.search.Recognizer;
import org.soundtoll.search.TrackIndex;

/** Applies the rules to each fit, and settles which of those that claim the same audio wins. */
final class Judge {
  private static final double MIN_DISTINCTIVE_SHARE = 0.15;
  private static final double SHORTEST_SURE_SECONDS = 10;

  // What makes one track clearly better than another.
  private static final long CLEAR_SAMPLES = Hifp.samples(4);
  private static final double CLEAR_SHARE = 0.04;
  private static final double CLEAR_ERROR_RATE = 0.10;
  private static final double NEARLY_WHOLE = 0.85;

  private record Claim(Fit fit, Evidence evidence, Spans agreed, Spans plausible) {
    String trackId() {
      return fit.trackId;
    }
  }

  private final TrackIndex index;

  /** Those that explain most come first. */
  private final List<Claim> claims = new ArrayList<>();

  Judge(TrackIndex index, List<Fit> fits, Spans sound, Spans undelivered) {
    this.index = index;
    for (Fit fit : fits) {
      claims.add(
          new Claim(
              fit,
              fit.evidence(sound, undelivered),
              fit.inRecording(Verdict.AGREES::equals),
              fit.inRecording(Verdict::isPlausible)));
    }
    claims.sort(
        Comparator.<Claim>comparingLong(claim -> -claim.agreed().total())
            .thenComparingDouble(claim -> claim.evidence().bitErrorRate())
            .thenComparing(Claim::trackId));
  }

  List<Recognition> decide(long heardSamples) {
    List<Recognition> results = new ArrayList<>();
    Set<String> named = new HashSet<>();
    for (Claim claim : claims) {
      if (refusal(claim) != null || named.contains(claim.trackId())) {
        continue;
      }
      List<Claim> rivals = rivals(claim);
      if (rivals.stream().anyMatch(rival -> lead(claim, rival) < 0)) {
        continue;
      }
      List<Evidence> tied = new ArrayList<>(List.of(claim.evidence()));
      rivals.stream().filter(rival -> lead(claim, rival) == 0).forEach(c -> tied.add(c.evidence()));
      tied.forEach(evidence -> named.add(evidence.trackId()));
      results.add(
          tied.size() == 1
              ? new Recognition.Match(claim.evidence(), runnerUp(claim))
              : new Recognition.Ambiguous(List.copyOf(tied)));
    }
    results.sort(Comparator.comparingDouble(Judge::startSeconds));
    return results.isEmpty() ? List.of(nothing(heardSamples)) : results;
  }

  private static @Nullable Refusal refusal(Claim claim) {
    Evidence evidence = claim.evidence();
    if (Math.max(evidence.transferShare(), evidence.trackShare()) < Recognizer.MIN_SHARE) {
      return Refusal.ONLY_A_PASSAGE;
    } else if (claim.fit().distinctiveShare() < MIN_DISTINCTIVE_SHARE) {
      return Refusal.STEADY_TONE;
    }
    return evidence.agreedSeconds() < Recognizer.MIN_AGREED_SECONDS
        ? Refusal.TOO_LITTLE_AGREES
        : null;
  }

  /** A rival need not pass the rules itself: a twin that just fails them still casts doubt. */
  private List<Claim> rivals(Claim claim) {
    long half = claim.agreed().total() / 2;
    return others(claim).stream()
        .filter(other -> other.agreed().overlap(claim.agreed()) >= half)
        .toList();
  }

  private List<Claim> others(Claim claim) {
    return claims.stream().filter(other -> !other.trackId().equals(claim.trackId())).toList();
  }

  private @Nullable Evidence runnerUp(Claim claim) {
    return others(claim).stream()
        .filter(other -> other.agreed().overlap(claim.agreed()) > 0)
        .max(Comparator.comparingLong(other -> other.agreed().overlap(claim.agreed())))
        .map(Claim::evidence)
        .orElse(null);
  }

  /** Above zero when the first is clearly better, below when the second is, and else zero. */
  private int lead(Claim one, Claim other) {
    long longer = Math.max(one.agreed().total(), other.agreed().total());
    long clear = Math.max(CLEAR_SAMPLES, (long) (CLEAR_SHARE * longer));
    long moreExplained =
        one.agreed().minus(other.plausible()).total()
            - other.agreed().minus(one.plausible()).total();
    if (Math.abs(moreExplained) >= clear) {
      return Long.signum(moreExplained);
    }
    double closer = other.evidence().bitErrorRate() - one.evidence().bitErrorRate();
    if (Math.abs(closer) >= CLEAR_ERROR_RATE) {
      return closer > 0 ? 1 : -1;
    }
    // A radio edit that is all there beats the full track, of which a part is not.
    long lessMissing = other.fit().unheardSamples() - one.fit().unheardSamples();
    Claim fuller = lessMissing > 0 ? one : other;
    if (Math.abs(lessMissing) >= clear && fuller.evidence().trackShare() >= NEARLY_WHOLE) {
      return Long.signum(lessMissing);
    }
    return Boolean.compare(index.isPreferred(one.trackId()), index.isPreferred(other.trackId()));
  }

  private Recognition nothing(long heardSamples) {
    if (Hifp.seconds(heardSamples) < SHORTEST_SURE_SECONDS) {
      return tooShort(Hifp.seconds(heardSamples));
    } else if (claims.isEmpty()) {
      return new Recognition.Unknown(null);
    }
    Claim best = claims.getFirst();
    Refusal refusal = refusal(best);
    if (refusal == Refusal.TOO_LITTLE_AGREES
        && best.evidence().comparedSeconds() < Recognizer.MIN_AGREED_SECONDS) {
      return tooShort(best.evidence().comparedSeconds());
    }
    return new Recognition.Unknown(
        new NearMiss(best.evidence(), refusal == null ? Refusal.BETTER_RIVAL : refusal));
  }

  private static Recognition tooShort(double seconds) {
    return new Recognition.TooShort(Duration.ofMillis(Math.round(seconds * 1000)));
  }

  private static double startSeconds(Recognition result) {
    return switch (result) {
      case Recognition.Match match -> match.evidence().startSeconds();
      case Recognition.Ambiguous tied -> tied.candidates().getFirst().startSeconds();
      default -> 0;
    };
  }
}
