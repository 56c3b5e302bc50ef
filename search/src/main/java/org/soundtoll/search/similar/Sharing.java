package org.soundtoll.search.similar;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.search.SharedAudio;
import org.soundtoll.search.similar.Overlay.Run;

/** The audio that two tracks share. No moment of either counts twice, however the music loops. */
public final class Sharing {
  /** 2.5 s. Two notes of one pitch agree for less. */
  private static final int MIN_PASSAGE_WORDS = 54;

  /** A little under what a match needs, unless it is nearly all of a shorter track. */
  private static final double MIN_SECONDS = 8;

  private static final double NEARLY_ALL = 0.8;

  private final Streams one;
  private final Streams other;
  private final List<Run> runs = new ArrayList<>();

  /** Takes the passage that agrees best, then the best of what is left, and so on. */
  public Sharing(Streams one, Streams other, Offsets offsets) {
    this.one = one;
    this.other = other;
    List<Overlay> overlays = new ArrayList<>();
    offsets.likeliest().forEach(offset -> overlays.add(Overlay.near(one, other, offset)));
    BitSet takenInOne = new BitSet();
    BitSet takenInOther = new BitSet();
    while (!overlays.isEmpty()) {
      List<Run> best = List.of();
      for (Overlay overlay : List.copyOf(overlays)) {
        List<Run> open = overlay.runs(takenInOne, takenInOther);
        open.removeIf(run -> run.compared() < MIN_PASSAGE_WORDS);
        if (open.isEmpty()) {
          overlays.remove(overlay);
        } else if (score(open) > score(best)) {
          best = open;
        }
      }
      for (Run run : best) {
        runs.add(run);
        takenInOne.set(run.from(), run.to());
        takenInOther.set(
            Overlay.wordInOther(run.from(), run.offset()),
            Overlay.wordInOther(run.to(), run.offset()));
      }
    }
    runs.sort(Comparator.comparingInt(Run::from));
  }

  private static long score(List<Run> runs) {
    return runs.stream().mapToLong(Run::score).sum();
  }

  /** Whether it is enough to report. */
  public boolean isSubstantial() {
    int compared = runs.stream().mapToInt(Run::compared).sum();
    return compared > 0
        && (seconds(compared) >= MIN_SECONDS || compared >= NEARLY_ALL * shorter(one, other));
  }

  public SharedAudio report() {
    List<SharedAudio.Passage> passages =
        runs.stream()
            .map(
                run ->
                    new SharedAudio.Passage(
                        seconds(run.from()),
                        Math.max(0, seconds(run.from()) + Hifp.seconds(run.offset())),
                        seconds(run.to() - run.from())))
            .toList();
    double bits = Long.SIZE * runs.stream().mapToDouble(Run::compared).sum();
    return new SharedAudio(
        one.record().id(),
        other.record().id(),
        seconds(runs.stream().mapToInt(Run::words).sum()),
        runs.stream().mapToLong(Run::errors).sum() / bits,
        passages);
  }

  /** Over the sound of the shorter track. What is not shared counts as unrelated: half wrong. */
  public double bitErrorRate() {
    return bitErrorRate(runs, shorter(one, other));
  }

  /** The same measure when the tracks are laid so many words apart, and all the overlap counts. */
  public static double bitErrorRateAt(Streams one, Streams other, int words) {
    return bitErrorRate(List.of(Overlay.aligned(one, other, words).whole()), shorter(one, other));
  }

  private static double bitErrorRate(List<Run> runs, int soundingWords) {
    int compared = runs.stream().mapToInt(Run::compared).sum();
    double wrong = runs.stream().mapToLong(Run::errors).sum() / (double) Long.SIZE;
    int words = Math.max(1, Math.max(soundingWords, compared));
    return Math.min(0.5, (wrong + 0.5 * (words - compared)) / words);
  }

  private static int shorter(Streams one, Streams other) {
    return Math.min(one.soundingWords(), other.soundingWords());
  }

  private static double seconds(int words) {
    return Hifp.seconds((long) words * Hifp.SAMPLES_PER_WORD);
  }
}
