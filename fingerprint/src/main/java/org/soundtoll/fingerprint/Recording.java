package org.soundtoll.fingerprint;

import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.block.Block;
import org.soundtoll.fingerprint.block.BlockReader;
import org.soundtoll.fingerprint.block.Bytes;
import org.soundtoll.fingerprint.block.Missing;

/**
 * Audio in any supported format, as a 44.1 kHz mono timeline that is decoded only where asked.
 *
 * <p>The input is read once, forwards. The last {@link #LOOK_BACK_SECONDS} seconds stay at hand,
 * still coded, so a listener can skip ahead and come back when it hears something. Memory does not
 * grow with the length. Positions are in samples. Not safe for several threads.
 */
public final class Recording implements AutoCloseable {
  public static final int LOOK_BACK_SECONDS = 40;

  /** What follows this is not listened to. */
  public static final int MAX_HOURS = 12;

  private static final long MAX_SAMPLES = Hifp.samples(MAX_HOURS * 3600.0);

  private final AudioInput input;
  private final Bytes bytes;
  private final AudioFormat format;
  private final BlockReader reader;
  private final RecentBlocks recent;
  private final Renderer renderer = new Renderer();
  private final Spans undelivered = new Spans();
  private @Nullable Block last;
  private long end;
  private long heardSamples;
  private long heardBytes;
  private long lostBytesBeforeLast;
  private long positionAfterLast;
  private long snippetNanos;
  private boolean ended;

  private Recording(AudioInput input, MemoryBudget budget) throws IOException {
    this.input = input;
    bytes = new Bytes(input, 0);
    format = AudioFormat.detect(bytes);
    reader = format.open(bytes, budget);
    recent = new RecentBlocks(budget);
  }

  /** Throws {@link UnreadableAudioException} when the input is not audio that can be read. */
  public static Recording open(AudioInput input, MemoryBudget budget) throws IOException {
    Recording recording = new Recording(input, budget);
    try {
      if (!recording.reach(1)) {
        throw new UnreadableAudioException("the " + recording.format + " file holds no audio");
      }
      return recording;
    } catch (IOException | RuntimeException e) {
      recording.close();
      throw e;
    }
  }

  public AudioFormat format() {
    return format;
  }

  /** Reads on, without decoding, until the position is passed. False when the audio ends first. */
  public boolean reach(long position) throws IOException {
    while (!ended && end < position) {
      Block block = reader.next();
      if (block == null || block.to() > MAX_SAMPLES) {
        finish();
      } else if (block.from() >= end) {
        append(block, position);
      }
    }
    return last != null && last.to() >= position;
  }

  private void append(Block block, long wanted) throws UnreadableAudioException {
    // Time stamps may also jump with no byte missing, as when a player seeks.
    if (!block.missing().isOnlyLostSince(last == null ? Missing.NONE : last.missing())) {
      undelivered.add(end, block.from());
    }
    end = block.to();
    recent.add(block, Math.min(wanted, end) - Hifp.samples(LOOK_BACK_SECONDS));
    heardSamples += end - block.from();
    heardBytes += block.data().length;
    lostBytesBeforeLast = bytes.missing().lostBytes();
    positionAfterLast = bytes.position();
    last = block;
  }

  /** The last bytes may have been lost to the mirror alone, or seen by the mirror alone. */
  private void finish() throws IOException {
    ended = true;
    double samplesPerByte = heardSamples / (double) Math.max(1, heardBytes);
    long heardEnd = end;
    end =
        Math.min(
            MAX_SAMPLES,
            end + (long) ((bytes.missing().lostBytes() - lostBytesBeforeLast) * samplesPerByte));
    long audioTail = input.undeliveredTail() - (bytes.position() - positionAfterLast);
    if (audioTail > 0) {
      undelivered.add(heardEnd - (long) (audioTail * samplesPerByte), end);
    }
  }

  /** How far the timeline reaches so far. It is the length once {@link #reach} has failed. */
  public long length() {
    return end;
  }

  /** How much of it was in the input, and not in gaps. */
  public long heardSamples() {
    return heardSamples;
  }

  /** How far back it can go. That is less than usual at studio rates, which fill its memory. */
  public long lookBackSamples() {
    double fitting = RecentBlocks.MAX_BYTES * (heardSamples / (double) Math.max(1, heardBytes));
    return Math.min(Hifp.samples(LOOK_BACK_SECONDS), (long) fitting);
  }

  /** The first position, from this one on, that is at hand; {@link #length} when there is none. */
  public long nextAtHand(long position) {
    return recent.next(position, end);
  }

  /** The stretches that never reached the receiver. Complete once the audio has ended. */
  public Spans undelivered() {
    return undelivered;
  }

  /**
   * Mono samples on a 16-bit scale. NaN stands for what is missing, damaged or no longer at hand.
   */
  public float[] pcm(long start, int count) throws IOException {
    reach(start + count + Renderer.MARGIN);
    return renderer.render(recent.blocks(), start, count, false);
  }

  /** Decodes and fingerprints {@link Snippet#SAMPLES} samples. */
  public Snippet snippet(long start) throws IOException {
    reach(start + Fingerprinter.SNIPPET_INPUT + Renderer.MARGIN);
    long began = System.nanoTime();
    float[] pcm = renderer.render(recent.blocks(), start, Fingerprinter.SNIPPET_INPUT, true);
    Snippet snippet = Fingerprinter.snippet(start, pcm, renderer.slack());
    snippetNanos += System.nanoTime() - began;
    return snippet;
  }

  /** The time that decoding and fingerprinting its snippets took, without waiting for input. */
  public Duration snippetTime() {
    return Duration.ofNanos(snippetNanos);
  }

  /** Decodes and fingerprints all of a recording that was just opened. */
  public Fingerprint fingerprint() throws IOException {
    Fingerprint whole = Fingerprinter.track(this);
    requireDecodable();
    return whole;
  }

  /** Throws {@link UnreadableAudioException} when every block that was tried was damaged. */
  public void requireDecodable() throws UnreadableAudioException {
    if (renderer.foundOnlyDamage()) {
      throw new UnreadableAudioException("the " + format + " audio is damaged throughout");
    }
  }

  @Override
  public void close() {
    reader.close();
    recent.release();
  }
}
