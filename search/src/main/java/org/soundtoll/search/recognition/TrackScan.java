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

  private static final int SCREEN_BITS = 14;
  private static final double MAX_RATE = 0.22;

  private TrackScan() {}

  /** The offset at which the snippet fits best, if it fits. */
  static OptionalLong bestOffset(Fingerprint track, Heard heard, long expectedOffset) {
    long expected = heard.start + expectedOffset;
    int lastBit = track.bitLength() - Snippet.BITS;
    int from = Math.clamp((expected - REACH) / Hifp.SAMPLES_PER_BIT, 0, Math.max(0, lastBit));
    int to = (int) Math.min(lastBit, (expected + REACH) / Hifp.SAMPLES_PER_BIT);
    int word = Integer.numberOfTrailingZeros(heard.sounding);
    long[] probes = new long[Snippet.PHASES / 2];
    for (int i = 0; i < probes.length; i++) {
      probes[i] = heard.phases[2 * i][word];
    }
    int least = (int) (MAX_RATE * Integer.bitCount(heard.sounding) * Long.SIZE);
    OptionalLong best = OptionalLong.empty();
    for (int bit = from; bit <= to; bit++) {
      long stored = Hifp.bitsAt(track.words(), bit + word * Long.SIZE);
      for (int i = 0; i < probes.length; i++) {
        if (Long.bitCount(stored ^ probes[i]) <= SCREEN_BITS) {
          long offset = (long) bit * Hifp.SAMPLES_PER_BIT - 2 * i - heard.start;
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
