package org.soundtoll.search.store;

import java.time.Duration;
import java.util.stream.IntStream;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.search.index.Windows;

/**
 * Which windows of a track are indexed: the first where its sound starts, then one at each spacing,
 * skipping silence.
 *
 * @param spacingWords 0 for the first window only
 * @param compact whether the table posts a quarter of the frames, and no window has copies
 */
public record WindowPlan(int spacingWords, boolean compact) {
  /** A window with less sound than this, such as a click before the music, does not count. */
  private static final int MIN_SOUNDING_WORDS = Windows.WORDS / 2;

  /** The most windows that are spent on such scraps, before the first that counts. */
  private static final int MAX_SCRAPS = 4;

  public static WindowPlan every(Duration spacing, boolean compact) {
    long samples = Hifp.samples(spacing.toMillis() / 1000.0);
    long words = Math.round((double) samples / Hifp.SAMPLES_PER_BIT / Long.SIZE);
    return new WindowPlan(Math.clamp(words, 0, TrackRecord.MAX_WORDS), compact);
  }

  /** The first word of each window. */
  public int[] starts(Fingerprint track) {
    IntStream.Builder starts = IntStream.builder();
    int scraps = 0;
    int word = nextSound(track, 0);
    while (word >= 0) {
      starts.add(word);
      boolean scrap = Long.bitCount(sounding(track, word)) < MIN_SOUNDING_WORDS;
      if (scrap && scraps++ < MAX_SCRAPS) {
        word = nextSound(track, word + Windows.WORDS);
      } else {
        scraps = MAX_SCRAPS;
        word = spacingWords == 0 ? -1 : nextSound(track, word + spacingWords);
      }
    }
    return starts.build().toArray();
  }

  /** The sounding flags of the window from a word on. */
  static long sounding(Fingerprint track, int word) {
    return Hifp.bitsAt(track.sounding(), word);
  }

  /** The first word from here on that starts a sounding frame, or -1. */
  private static int nextSound(Fingerprint track, int from) {
    for (int word = from; word + 1 < track.words().length; word++) {
      if (track.isSounding(word) && track.isSounding(word + 1)) {
        return word;
      }
    }
    return -1;
  }
}
