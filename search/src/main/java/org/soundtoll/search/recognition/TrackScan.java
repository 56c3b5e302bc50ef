package org.soundtoll.search.recognition;

import java.util.OptionalLong;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.Snippet;

/**
 * Compares a snippet with one track at every sample. The index knows only some of a track's places,
 * so this finds what it cannot: the right one of many repeats, and where an edit goes on.
 */
final class TrackScan {
  /** To either side of where the snippet was expected. It bounds a scan to a few milliseconds. */
  private static final long REACH = Hifp.samples(240);

  private static final int SCREEN_BITS = 28;
  private static final int PHASE_STEP = 2;
  private static final double MAX_RATE = 0.22;

  private TrackScan() {}

  /** The offset at which the snippet fits best, if it fits. */
  static OptionalLong bestOffset(Fingerprint track, Heard heard, long expectedOffset) {
    long expected = heard.start + expectedOffset;
    int lastBit = track.bitLength() - Snippet.BITS;
    int from = Math.clamp((expected - REACH) / Hifp.SAMPLES_PER_BIT, 0, Math.max(0, lastBit));
    int to = (int) Math.min(lastBit, (expected + REACH) / Hifp.SAMPLES_PER_BIT);
    // A held note fits in many places, so the screen takes the two words that lie furthest apart.
    int first = Integer.numberOfTrailingZeros(heard.sounding);
    int last = Integer.SIZE - 1 - Integer.numberOfLeadingZeros(heard.sounding);
    long[] heads = new long[Snippet.PHASES / PHASE_STEP];
    long[] tails = new long[heads.length];
    for (int i = 0; i < heads.length; i++) {
      heads[i] = heard.phases[PHASE_STEP * i][first];
      tails[i] = heard.phases[PHASE_STEP * i][last];
    }
    int least = (int) (MAX_RATE * Integer.bitCount(heard.sounding) * Long.SIZE);
    OptionalLong best = OptionalLong.empty();
    for (int bit = from; bit <= to; bit++) {
      long head = Hifp.bitsAt(track.words(), bit + first * Long.SIZE);
      long tail = Hifp.bitsAt(track.words(), bit + last * Long.SIZE);
      for (int i = 0; i < heads.length; i++) {
        if (Long.bitCount(head ^ heads[i]) + Long.bitCount(tail ^ tails[i]) <= SCREEN_BITS) {
          long offset = (long) bit * Hifp.SAMPLES_PER_BIT - PHASE_STEP * i - heard.start;
          int errors = heard.errors(track, offset, heard.sounding);
          if (errors < least) {
            least = errors;
            best = OptionalLong.of(offset);
          }
        }
      }
    }
    return best;
  }
}
