package org.soundtoll.fingerprint.mp4;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.MemoryBudget;
import org.soundtoll.fingerprint.UnreadableAudioException;
import org.soundtoll.fingerprint.block.Block;
import org.soundtoll.fingerprint.block.BlockReader;
import org.soundtoll.fingerprint.block.Bytes;
import org.soundtoll.fingerprint.block.Missing;

/**
 * Reads the sound track of an MP4 file (ISO 14496-12). It streams when the index comes first or in
 * fragments. When the index comes last the media has to be held until then.
 */
public final class Mp4Reader implements BlockReader {
  private static final int MAX_INDEX_BYTES = 16 << 20;
  private static final int MAX_BLOCK_BYTES = 1 << 20;
  private static final int MAX_BLOCK_SAMPLES = 1 << 16;

  /** More than twelve hours of AAC at 96 kHz. */
  private static final int MAX_SAMPLE_COUNT = 1 << 22;

  private static final int PIECE_BYTES = 16 << 10;

  private final Bytes bytes;
  private final MemoryBudget budget;
  private final Spool spool;
  private Bytes media;
  private @Nullable Box movie;
  private @Nullable AudioTrack track;
  private Samples samples = () -> null;
  private boolean fragmented;
  private long heldBytes;

  /** Where the next top-level box starts. */
  private long nextBox;

  /** Where the media ends, or 0 until its box has been seen. */
  private long mediaEnd;

  private int sampleCount;

  /** Those whose size the mirror lost. The receiver can play them. */
  private long unsizedSamples;

  private long firstTime = -1;
  private long nextTime;
  private long nextStart;

  public Mp4Reader(Bytes bytes, MemoryBudget budget) {
    this.bytes = bytes;
    this.budget = budget;
    spool = new Spool(budget);
    media = bytes;
    nextBox = bytes.position();
  }

  @Override
  public @Nullable Block next() throws IOException {
    try {
      do {
        for (Sample sample = samples.next();
            sample != null && track != null;
            sample = samples.next()) {
          if (++sampleCount > MAX_SAMPLE_COUNT) {
            return null;
          }
          long start = startOf(sample, track);
          unsizedSamples += sample.size() == 0 ? 1 : 0;
          if (sample.offset() >= media.position()
              && sample.size() > 0
              && sample.size() <= MAX_BLOCK_BYTES) {
            if (!media.skip(sample.offset() - media.position())) {
              return null;
            }
            if (media.fill((int) sample.size())) {
              byte[] data = media.take((int) sample.size());
              int length = (int) (nextStart - start);
              Missing missing = media.missing().plus(unsizedSamples, true);
              return new Block(track.stream(), start, length, data, 0, missing);
            }
          }
        }
      } while ((movie == null || fragmented) && readBox());
    } catch (IndexOutOfBoundsException | BufferUnderflowException | IllegalArgumentException e) {
      throw new UnreadableAudioException("the MP4 index is damaged");
    }
    if (movie == null) {
      throw new UnreadableAudioException("the MP4 index is missing or cut off");
    }
    return null;
  }

  /** Muxers round their time stamps, so blocks abut unless a stamp shows that some are missing. */
  private long startOf(Sample sample, AudioTrack in) {
    if (firstTime < 0) {
      firstTime = sample.time();
    }
    long length =
        in.blockSamples() > 0
            ? in.blockSamples()
            : Math.min(MAX_BLOCK_SAMPLES, in.samples(sample.duration()));
    long start = nextStart;
    if (fragmented && sample.time() != nextTime) {
      long late = in.samples(sample.time() - firstTime) - nextStart;
      start += Math.max(0, Math.round(late / (double) Math.max(1, length))) * length;
    }
    nextTime = sample.time() + sample.duration();
    nextStart = start + length;
    return start;
  }

  private boolean readBox() throws IOException {
    if (!findBox()) {
      return false;
    }
    long at = bytes.position();
    long size = bytes.u32(0) == 1 ? bytes.u64(8) : bytes.u32(0);
    // Size 0 stands for the rest of the file.
    nextBox = size < 8 || size > 1L << 48 ? Long.MAX_VALUE : at + size;
    if (bytes.is(4, "mdat") && movie == null) {
      if (media == bytes) {
        media = new Bytes(spool, at);
      }
      mediaEnd = nextBox;
      spool.record(bytes, nextBox);
    } else if (bytes.is(4, "moov") && movie == null) {
      movie = readIndex(size);
      track = AudioTrack.in(movie);
      fragmented = movie.find("mvex") != null;
      if (mediaEnd == 0 && !fragmented) {
        findMedia();
      }
      samples = new SampleTable(track.table(), mediaEnd);
    } else if (bytes.is(4, "moof") && movie != null && track != null) {
      if (size >= 8 && size <= MAX_BLOCK_BYTES && bytes.fill((int) size)) {
        media = bytes;
        samples = Fragment.read(Box.of(bytes.take((int) size)), at, movie, track.id(), nextTime);
      }
    }
    return true;
  }

  /** What the mirror lost of it reads as zeros. Mostly that is cover art, or sizes of samples. */
  private Box readIndex(long size) throws IOException {
    if (size < 8 || size > MAX_INDEX_BYTES) {
      throw new UnreadableAudioException("an MP4 index of " + size + " bytes cannot be held");
    }
    long undelivered = bytes.missing().undeliveredBytes();
    ByteArrayOutputStream index = new ByteArrayOutputStream();
    while (index.size() < size) {
      int wanted = (int) Math.min(size - index.size(), PIECE_BYTES);
      bytes.fill(wanted);
      byte[] piece =
          bytes.available() > 0
              ? bytes.take(Math.min(wanted, bytes.available()))
              : new byte[bytes.skipGap(wanted)];
      if (piece.length == 0 || bytes.missing().undeliveredBytes() > undelivered) {
        throw new UnreadableAudioException("the MP4 index is cut off");
      } else if (!budget.tryTake(piece.length)) {
        throw new UnreadableAudioException("there is no memory left for the MP4 index");
      }
      heldBytes += piece.length;
      index.writeBytes(piece);
    }
    return Box.of(index.toByteArray());
  }

  /** Looks past the padding behind an index that comes first. */
  private void findMedia() throws IOException {
    while (bytes.fill(8) && bytes.is(4, "free") && bytes.u32(0) >= 8) {
      bytes.skip(bytes.u32(0));
    }
    mediaEnd = bytes.fill(8) && bytes.is(4, "mdat") ? bytes.position() + bytes.u32(0) : 0;
  }

  /** Moves to the next box. When a gap took its header, looks for an index behind the gap. */
  private boolean findBox() throws IOException {
    if (nextBox >= bytes.position()
        && bytes.skip(nextBox - bytes.position())
        && bytes.fill(16)
        // A gap of unknown length leaves the position wrong.
        && IntStream.range(4, 8).map(bytes::u8).allMatch(c -> c >= ' ' && c <= '~')) {
      return true;
    }
    while (true) {
      if (!bytes.fill(16)) {
        if (!bytes.crossGap()) {
          return false;
        }
      } else if (bytes.is(4, "moof") && bytes.is(12, "mfhd")
          || bytes.is(4, "moov") && bytes.is(12, "mvhd")) {
        return true;
      } else {
        bytes.skip(1);
      }
    }
  }

  @Override
  public void close() {
    spool.release();
    budget.give(heldBytes);
    heldBytes = 0;
  }
}
