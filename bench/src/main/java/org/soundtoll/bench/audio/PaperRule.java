package org.soundtoll.bench.audio;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.soundtoll.bench.audio.Workshop.Track;
import org.soundtoll.fingerprint.Hifp;

/** The paper as written: the first 4,096 bits of a file, with no sliding and no confirmation. */
final class PaperRule {
  private static final int WINDOW_SAMPLES = Hifp.WINDOW_BITS * Hifp.SAMPLES_PER_BIT;
  private static final int MAX_DIFFERING_BITS = 1024;

  private final Map<String, long[]> windows = new LinkedHashMap<>();

  PaperRule(List<Track> known) {
    known.forEach(track -> windows.put(track.id(), window(track.file())));
  }

  /** The nearest track if it is near enough. A scan finds all that the paper's index could. */
  List<String> name(Path file) {
    long[] query = window(file);
    List<String> best = List.of();
    int least = MAX_DIFFERING_BITS + 1;
    for (Map.Entry<String, long[]> track : windows.entrySet()) {
      int distance = distance(query, track.getValue());
      if (distance < least) {
        least = distance;
        best = List.of(track.getKey());
      }
    }
    return best;
  }

  /** Bits that LAME flips, when its own decoder takes the delay out again. */
  static int flippedBits(Workshop workshop, Track track, int kilobits) {
    Path master = workshop.cut(track, 0, 5);
    Path mp3 = workshop.place(track.id(), "flips-" + kilobits + ".mp3");
    Tools.make(mp3, "lame --quiet -b " + kilobits + " IN OUT", master);
    Path decoded = workshop.place(track.id(), "flips-" + kilobits + ".wav");
    Tools.make(decoded, "lame --quiet --decode IN OUT", mp3);
    return distance(window(master), window(decoded));
  }

  private static long[] window(Path file) {
    return Workshop.read(file, recording -> Hifp.window(recording.pcm(0, WINDOW_SAMPLES)));
  }

  private static int distance(long[] one, long[] other) {
    int bits = 0;
    for (int i = 0; i < one.length; i++) {
      bits += Long.bitCount(one[i] ^ other[i]);
    }
    return bits;
  }
}
