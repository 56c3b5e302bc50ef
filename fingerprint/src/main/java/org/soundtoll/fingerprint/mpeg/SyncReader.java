package org.soundtoll.fingerprint.mpeg;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.AudioFormat;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.fingerprint.block.Block;
import org.soundtoll.fingerprint.block.BlockReader;
import org.soundtoll.fingerprint.block.Bytes;
import org.soundtoll.fingerprint.block.CodedStream;

/**
 * Walks MP3 or ADTS from header to header. These carry no time, so the length of a gap is worked
 * out from its bytes: exactly at a constant bit rate, and otherwise with a slack.
 */
public final class SyncReader implements BlockReader {
  /** Enough to see the two headers that follow the longest block. */
  private static final int LOOK_AHEAD_BYTES = 2 * 8192 + Long.BYTES;

  private final Bytes bytes;
  private final Framing framing;
  private @Nullable Block last;
  private long lastHeader;
  private boolean inStep;
  private boolean constantRate = true;
  private long blockCount;
  private long blockBytes;

  /** Where the next block would start if nothing were missing. */
  private long expectedAt;

  public SyncReader(Bytes bytes, Framing framing) {
    this.bytes = bytes;
    this.framing = framing;
    expectedAt = bytes.position() - bytes.missing().bytes();
  }

  @Override
  public @Nullable Block next() throws IOException {
    for (long junk = 0; junk <= AudioFormat.MAX_JUNK_BYTES; junk++) {
      if (!bytes.fill(Id3.HEADER_BYTES)) {
        inStep = false;
        if (!bytes.crossGap()) {
          return null;
        }
        continue;
      }
      long header = bytes.u64(0);
      int length = framing.length(header);
      if (length > 0 && isTrusted(header) && bytes.fill(length)) {
        return take(header, length);
      }
      int tag = Id3.length(bytes);
      expectedAt += tag;
      inStep = false;
      bytes.skip(Math.max(1, tag));
    }
    return null;
  }

  private boolean isTrusted(long header) throws IOException {
    boolean sameStream = last != null && framing.identity(header) == framing.identity(lastHeader);
    if (inStep && sameStream) {
      return true;
    }
    bytes.fill(LOOK_AHEAD_BYTES);
    return framing.chain(bytes, 0, sameStream ? 2 : 3);
  }

  private Block take(long header, int length) throws IOException {
    CodedStream stream;
    long start = 0;
    long slack = last == null ? 0 : last.slack();
    if (last != null && framing.identity(header) == framing.identity(lastHeader)) {
      stream = last.stream();
      start = last.start() + last.samples();
      constantRate &= framing.constantLength(header) == framing.constantLength(lastHeader);
    } else {
      stream =
          new CodedStream(
              framing.newCodec(header), framing.sampleRate(header), last == null ? 0 : last.to());
    }
    blockCount++;
    blockBytes += length;
    int samples = framing.samples(header);
    long missing = bytes.position() - expectedAt;
    if (missing > 0) {
      double constant = constantRate ? framing.constantLength(header) : 0;
      double blocks = missing / (constant > 0 ? constant : blockBytes / (double) blockCount);
      long whole = Math.round(Math.min(blocks, Integer.MAX_VALUE));
      start += whole * samples;
      if (constant == 0 || whole == 0 || Math.abs(blocks - whole) > 0.1) {
        slack += (whole + 2) * samples * Hifp.SAMPLE_RATE / stream.rate();
      }
    }
    last = new Block(stream, start, samples, bytes.take(length), slack, bytes.missing());
    lastHeader = header;
    expectedAt = bytes.position();
    inStep = true;
    return last;
  }
}
