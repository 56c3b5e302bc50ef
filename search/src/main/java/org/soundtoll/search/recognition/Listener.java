package org.soundtoll.search.recognition;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToIntBiFunction;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.Recording;
import org.soundtoll.fingerprint.Snippet;
import org.soundtoll.search.Recognition;
import org.soundtoll.search.Recognizer;
import org.soundtoll.search.TrackIndex;

/**
 * Chooses which slots of one recording are decoded.
 *
 * <p>It steps forwards: closely where a track may begin, in long strides elsewhere. The index holds
 * 8 slots of every 27, and each long stride moves 7 slots along that cycle, so one of any four
 * steps lands on a window. It goes back only to find where an agreement ends, and to gather the
 * seconds that a match needs.
 */
public final class Listener {
  private static final int CLOSE_STRIDE = 3;
  private static final int STRIDE = 20;
  private static final int LONG_TRACK_STRIDE = 34;
  private static final long LONG_TRACK_SAMPLES = Hifp.samples(150);

  /** With less than this to go back to, a match must gather its seconds on the way. */
  private static final long AMPLE_LOOK_BACK = Hifp.samples(30);

  /** A review cannot go back for more. This leaves it the seconds for a track of 65 s in a mix. */
  private static final int REVIEW_STRIDE = 7;

  /** Close steps through sound: a whole cycle of the index. */
  private static final int CLOSE_STEPS = 9;

  /** Close steps through the silence before it. */
  private static final int CLOSE_SILENT_STEPS = 30;

  /** A recording is not given up as unknown before this many snippets were searched. */
  private static final int MIN_SEARCHES = 40;

  /** The end of an agreement is found to within this many slots. */
  private static final int BORDER_SLOTS = 4;

  private static final int NONE = -1;

  private final TrackIndex index;
  private final Recording recording;
  private final Hearing hearing = new Hearing();
  private final Candidates candidates;
  private final BitSet tried = new BitSet();
  private int closeSteps = CLOSE_STEPS;
  private int closeSilentSteps = CLOSE_SILENT_STEPS;
  private int searches;
  private boolean foundAny;

  /** Unheard slots from one to another, both included. */
  private record Hole(int first, int last) {
    int size() {
      return last - first + 1;
    }
  }

  public Listener(TrackIndex index, double maxBitErrorRate, Recording recording) {
    this.index = index;
    this.recording = recording;
    candidates = new Candidates(index, maxBitErrorRate, hearing);
  }

  public List<Recognition> listen() throws IOException {
    int slot = 0;
    while (recording.reach(Heard.startOf(slot + 1))) {
      if (!isAtHand(slot)) {
        slot = Math.max(slot + 1, Heard.slotOf(recording.nextAtHand(Heard.startOf(slot))));
      } else if (!hear(slot)) {
        slot++;
      } else {
        for (Candidate candidate : candidates.promising()) {
          lookBack(candidate, slot, candidate.verdict(slot) != Verdict.AGREES);
        }
        candidates.closeThoseOver(Heard.startOf(slot));
        slot = next(slot);
      }
    }
    finish(Heard.slotOf(recording.length()) - 1);
    recording.requireDecodable();
    List<Fit> fits = candidates.finish(recording.length());
    return new Judge(index, fits, hearing.finish(recording.length()), recording.undelivered())
        .decide(recording.heardSamples());
  }

  private void finish(int lastSlot) throws IOException {
    while (true) {
      for (Candidate candidate : candidates.promising()) {
        lookBack(candidate, lastSlot, true);
      }
      int slot =
          foundAny || searches >= MIN_SEARCHES
              ? NONE
              : choose(0, lastSlot, (before, after) -> after - before);
      if (slot == NONE) {
        return;
      }
      hear(slot);
    }
  }

  private int next(int slot) {
    int next = Integer.MAX_VALUE;
    for (Candidate candidate : candidates.promising()) {
      if (candidate.verdict(slot).isPlausible() && !candidate.leading().endsInDifferences(2)) {
        int stride = strideWhileFollowing(candidate);
        int afterTrack = Heard.slotOf(candidate.explaining(slot).end()) + 1;
        next = Math.min(next, Math.min(slot + stride, Math.max(slot + 1, afterTrack)));
      }
    }
    if (next != Integer.MAX_VALUE) {
      closeSteps = CLOSE_STEPS;
      closeSilentSteps = CLOSE_SILENT_STEPS;
      return next;
    }
    boolean silent = hearing.bySlot().lastEntry().getValue().isSilent();
    boolean close = closeSteps > 0 && (silent ? closeSilentSteps-- : closeSteps--) > 0;
    return slot + (close ? CLOSE_STRIDE : index.isPartial() ? REVIEW_STRIDE : STRIDE);
  }

  private int strideWhileFollowing(Candidate candidate) {
    if (recording.lookBackSamples() < AMPLE_LOOK_BACK
        && candidate.agreedSeconds() < Recognizer.MIN_AGREED_SECONDS) {
      return 1;
    }
    return candidate.track.samples() < LONG_TRACK_SAMPLES ? STRIDE : LONG_TRACK_STRIDE;
  }

  /**
   * @param lastChance the candidate may not agree again, so it must gather its seconds now
   */
  private void lookBack(Candidate candidate, int lastSlot, boolean lastChance) throws IOException {
    while (true) {
      Alignment alignment = candidate.explaining(lastSlot);
      int first = Heard.slotOf(Math.min(alignment.start(), candidate.leading().start()));
      int last = Math.min(lastSlot, Heard.slotOf(alignment.end()));
      int slot = choose(first, last, (before, after) -> borderWorth(candidate, before, after));
      if (slot == NONE && lastChance) {
        if (candidate.scanForAlignment(hearing)) {
          continue;
        }
        boolean enough = candidate.agreedSeconds() >= Recognizer.MIN_AGREED_SECONDS;
        foundAny |= enough;
        slot = enough ? NONE : choose(first, last, (a, b) -> agreementWorth(candidate, a, b));
      }
      if (slot == NONE) {
        return;
      }
      hear(slot);
    }
  }

  private static int borderWorth(Candidate candidate, int before, int after) {
    Verdict one = candidate.verdict(before);
    Verdict other = candidate.verdict(after);
    boolean border =
        (one == Verdict.AGREES && !other.isPlausible())
            || (other == Verdict.AGREES && !one.isPlausible());
    return border && after - before > BORDER_SLOTS + 1 ? after - before : 0;
  }

  private static int agreementWorth(Candidate candidate, int before, int after) {
    int ends =
        (candidate.verdict(before) == Verdict.AGREES ? 1 : 0)
            + (candidate.verdict(after) == Verdict.AGREES ? 1 : 0);
    return ends * ends * (after - before);
  }

  /**
   * The untried slot nearest the middle of the hole that is worth most, or {@link #NONE}.
   *
   * @param worth of a hole, given the slots on either side of it
   */
  private int choose(int first, int last, ToIntBiFunction<Integer, Integer> worth) {
    int best = NONE;
    int bestWorth = 0;
    for (Hole hole : holes(Math.max(first, 0), last)) {
      int value = worth.applyAsInt(hole.first() - 1, hole.last() + 1);
      int slot = value > bestWorth ? middle(hole) : NONE;
      if (slot != NONE) {
        best = slot;
        bestWorth = value;
      }
    }
    return best;
  }

  private List<Hole> holes(int first, int last) {
    List<Hole> holes = new ArrayList<>();
    int oldest = Heard.slotOf(recording.nextAtHand(0));
    Integer before = hearing.bySlot().floorKey(Math.max(first, oldest));
    int from = Math.max(first, before == null ? oldest : before + 1);
    for (int heard : hearing.bySlot().tailMap(from, true).keySet()) {
      holes.add(new Hole(from, Math.min(last, heard - 1)));
      from = heard + 1;
    }
    holes.add(new Hole(from, last));
    holes.removeIf(hole -> hole.size() < 1);
    return holes;
  }

  private int middle(Hole hole) {
    int middle = (hole.first() + hole.last()) / 2;
    for (int step = 0; step < Math.min(hole.size(), 2 * LONG_TRACK_STRIDE); step++) {
      int slot = step % 2 == 0 ? middle - step / 2 : middle + step / 2 + 1;
      if (!tried.get(slot) && isAtHand(slot)) {
        return slot;
      }
    }
    return NONE;
  }

  private boolean isAtHand(int slot) {
    long start = Heard.startOf(slot);
    return recording.nextAtHand(start) < Math.min(recording.length(), start + Snippet.SAMPLES / 2);
  }

  /** False when so much of the slot is missing that it tells nothing. */
  private boolean hear(int slot) throws IOException {
    tried.set(slot);
    // The search tries every fourth sample, which is too coarse for cymbals. So each snippet starts
    // a sample later than the last, and one in four is exactly in line with any copy. Every
    // fourth skips one, or the steps that land on a window would all start alike.
    int step = Snippet.SEARCH_PHASE_STEP;
    Snippet snippet = recording.snippet(Heard.startOf(slot) + (searches + searches / step) % step);
    Heard heard = new Heard(slot, snippet, hearing.before(slot));
    if (heard.isSilent() && !snippet.whole()) {
      return false;
    }
    searches++;
    hearing.add(heard);
    candidates.hear(heard, snippet);
    return true;
  }
}
