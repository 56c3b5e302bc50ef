package org.soundtoll.search.recognition;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.search.Nomination;
import org.soundtoll.search.Tier;

/**
 * A nominated track while it is being compared. It has several alignments when the music repeats
 * itself, or when the recording is an edit.
 */
final class Candidate {
  private static final int MAX_ALIGNMENTS = 12;
  private static final int MAX_SCANS = 6;
  private static final int MAX_FAILED_SCANS = 2;

  /** Any one snippet fits somewhere in tonal music. An alignment counts from this many on. */
  private static final int MIN_SUPPORT = 3;

  /** One snippet that is this close, and no tone, is not chance. */
  private static final double CLOSE_RATE = 0.08;

  /** With more differing snippets than this to each that agrees, it only shares a passage. */
  private static final int MAX_ODDS = 3;

  final String trackId;
  final Tier tier;
  final Fingerprint track;
  private final double maxRate;
  private final NavigableSet<Integer> slots = new TreeSet<>();

  /** Those that explain most come first. */
  private final List<Alignment> alignments = new ArrayList<>();

  private final Set<Integer> scanned = new HashSet<>();
  private int failedScans;
  private boolean heardClosely;

  Candidate(Nomination first, Fingerprint track, double maxRate) {
    trackId = first.trackId();
    tier = first.tier();
    this.track = track;
    this.maxRate = maxRate;
  }

  /** Takes up an alignment, unless it is known, and tries it on the snippets that are kept. */
  void nominate(Heard heard, long offset, Hearing hearing) {
    if (alignments.stream().anyMatch(known -> known.isAt(heard, offset))) {
      return;
    }
    Alignment alignment = new Alignment(track, maxRate, heard, offset);
    // Outwards from the nominating snippet, so that the offset follows each gap.
    hearing.bySlot().tailMap(heard.slot, false).values().forEach(alignment::compare);
    hearing.bySlot().headMap(heard.slot, false).reversed().values().forEach(alignment::compare);
    slots.addAll(hearing.bySlot().keySet());
    heardClosely |=
        alignment.errorRate(heard.slot) <= CLOSE_RATE && heard.selfErrorRate() >= 3 * CLOSE_RATE;
    alignments.addFirst(alignment);
    rank();
    if (alignments.size() > MAX_ALIGNMENTS) {
      alignments.removeLast();
    }
  }

  void compare(Heard heard) {
    slots.add(heard.slot);
    alignments.forEach(alignment -> alignment.compare(heard));
    rank();
  }

  /** Looks all through the track for a snippet that no alignment explains. False if none is due. */
  boolean scanForAlignment(Hearing hearing) {
    if (scanned.size() >= MAX_SCANS || failedScans >= MAX_FAILED_SCANS) {
      return false;
    }
    List<Heard> unexplained =
        hearing.bySlot().values().stream()
            .filter(
                heard -> verdict(heard.slot) == Verdict.DIFFERS && !scanned.contains(heard.slot))
            .toList();
    if (unexplained.isEmpty()) {
      return false;
    }
    Heard heard = unexplained.get(unexplained.size() / 2);
    scanned.add(heard.slot);
    TrackScan.bestOffset(track, heard, leading().offset(heard.slot))
        .ifPresent(offset -> nominate(heard, offset, hearing));
    failedScans += verdict(heard.slot) == Verdict.AGREES ? 0 : 1;
    return true;
  }

  private void rank() {
    alignments.sort(Comparator.comparingDouble(Alignment::merit).reversed());
  }

  Alignment leading() {
    return alignments.getFirst();
  }

  /** The first alignment under which a slot agrees, or else is plausible, or else the leading. */
  Alignment explaining(int slot) {
    Alignment best = leading();
    for (Alignment alignment : alignments) {
      if (alignment == leading() || alignment.agreeing() >= MIN_SUPPORT) {
        if (alignment.verdict(slot) == Verdict.AGREES) {
          return alignment;
        } else if (alignment.verdict(slot).isPlausible() && !best.verdict(slot).isPlausible()) {
          best = alignment;
        }
      }
    }
    return best;
  }

  Verdict verdict(int slot) {
    return explaining(slot).verdict(slot);
  }

  /** The slots that were heard since shortly before it was nominated. */
  NavigableSet<Integer> slots() {
    return slots;
  }

  /** Whether it is worth decoding more for. */
  boolean isPromising() {
    return (heardClosely || leading().distinctive() >= 2)
        && MAX_ODDS * leading().agreeing() >= leading().differing();
  }

  double agreedSeconds() {
    long words = 0;
    for (int slot : slots) {
      Alignment alignment = explaining(slot);
      words += alignment.verdict(slot) == Verdict.AGREES ? alignment.words(slot) : 0;
    }
    return Hifp.seconds(words * Hifp.SAMPLES_PER_WORD);
  }

  /** Whether nothing from this position on can change what is known of it. */
  boolean isOver(long position) {
    return alignments.stream()
        .allMatch(
            alignment ->
                alignment.end() + Hearing.MAX_REACH < position
                    || (alignment.agreeing() < MIN_SUPPORT && alignment.endsInDifferences(3)));
  }
}
