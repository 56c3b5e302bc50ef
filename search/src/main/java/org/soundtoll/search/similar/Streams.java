package org.soundtoll.search.similar;

import static org.soundtoll.search.index.NativeMemory.LONG;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.Snippet;
import org.soundtoll.search.store.TrackRecord;

/** A stored track's bit streams, read in place. */
public final class Streams {

  private final TrackRecord record;
  private final MemorySegment[] streams;
  private final int words;

  public Streams(TrackRecord record) {
    this.record = record;
    this.words = record.words();
    this.streams = new MemorySegment[record.streams()];
    Arrays.setAll(streams, record::stream);
  }

  /** The sample that a stream starts on. */
  static int shift(int stream) {
    return stream == 0 ? 0 : Fingerprint.SHIFTS.get(stream - 1);
  }

  public TrackRecord record() {
    return record;
  }

  int count() {
    return streams.length;
  }

  public int words() {
    return words;
  }

  long word(int stream, int word) {
    return streams[stream].getAtIndex(LONG, word);
  }

  void read(int stream, int firstWord, long[] into, int count) {
    MemorySegment.copy(streams[stream], LONG, (long) Long.BYTES * firstWord, into, 0, count);
  }

  boolean isSounding(int word) {
    return record.isSounding(word);
  }

  /** Whether the 64 bits from a bit on lie in the track, and are mostly in a sounding word. */
  boolean soundsAt(long bit) {
    return bit >= 0 && bit <= (words - 1L) * Long.SIZE && isSounding((int) (bit + 32 >>> 6));
  }

  /** The 64 bits from a bit on, all of which must lie in the track. */
  long bitsAt(int stream, long bit) {
    int word = (int) (bit >>> 6);
    return word(stream, word) << bit | word(stream, Math.min(word + 1, words - 1)) >>> 1 >>> ~bit;
  }

  int soundingWords() {
    int count = 0;
    for (int word = 0; word < words; word++) {
      count += isSounding(word) ? 1 : 0;
    }
    return count;
  }

  /** The track as a query, from a word on. Each phase takes the stream that is nearest to it. */
  public Snippet snippet(int firstWord) {
    long[][] phases = new long[Snippet.PHASES][Snippet.WORDS];
    int sounding = 0;
    for (int word = 0; word < Snippet.WORDS && firstWord + word + 1 < words; word++) {
      sounding |= isSounding(firstWord + word) ? 1 << word : 0;
      for (int phase = 0; phase < Snippet.PHASES; phase++) {
        // The first stream, one bit later, stands for phase 32.
        int stream = 0;
        int bit = phase > Snippet.PHASES / 2 ? 1 : 0;
        int apart = Math.abs(phase - bit * Snippet.PHASES);
        for (int other = 1; other < count(); other++) {
          if (Math.abs(phase - shift(other)) < apart) {
            apart = Math.abs(phase - shift(other));
            stream = other;
            bit = 0;
          }
        }
        phases[phase][word] = bitsAt(stream, (long) (firstWord + word) * Long.SIZE + bit);
      }
    }
    float[][] strength = new float[Snippet.PHASES / Snippet.SEARCH_PHASE_STEP][Snippet.BITS];
    Arrays.stream(strength).forEach(row -> Arrays.fill(row, 1));
    return new Snippet((long) firstWord * Hifp.SAMPLES_PER_WORD, phases, strength, sounding, 0);
  }
}
