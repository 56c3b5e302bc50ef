package org.soundtoll.fingerprint.flac;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.UnreadableAudioException;
import org.soundtoll.fingerprint.block.Block;
import org.soundtoll.fingerprint.block.BlockReader;
import org.soundtoll.fingerprint.block.Bytes;
import org.soundtoll.fingerprint.block.CodedStream;
import org.soundtoll.fingerprint.ffmpeg.NativeCodec;

/**
 * Cuts FLAC into frames. A frame does not state its length: it ends where the header with the next
 * number starts. That number also gives the exact time after a gap.
 */
public final class FlacReader implements BlockReader {
  public static final int STREAM_INFO_BYTES = 34;
  private static final int MAX_FRAME_BYTES = 1 << 20;
  private static final String MAGIC = "fLaC";

  // By their codes in a frame's header.
  private static final Map<Integer, Integer> USUAL_RATES = Map.of(9, 44_100, 10, 48_000);
  private static final Map<Integer, Integer> USUAL_BITS = Map.of(8, 16, 12, 24);
  private static final Set<Integer> STEREO = Set.of(1, 8, 9, 10);
  private static final Set<Integer> USUAL_SAMPLES = Set.of(1152, 4096, 4608);

  private final Bytes bytes;
  private CodedStream stream;
  private int frameSamples;
  private long end;

  /** The first frame's sample number, which is not 0 in a file cut from a longer one. */
  private long firstSample = -1;

  private FlacReader(Bytes bytes) throws IOException {
    this.bytes = bytes;
    byte[] guessed = bytes.is(0, MAGIC) ? null : guessStreamInfo(bytes);
    if (guessed == null) {
      stream = readMetadata();
    } else {
      stream = stream(guessed, 0);
      frameSamples = Bytes.of(guessed, guessed.length).u16(2);
    }
  }

  /** Whether the bytes in view hold a frame of a usual file, which can do without its header. */
  public static boolean holdsUsualFrame(Bytes bytes) {
    return guessStreamInfo(bytes) != null;
  }

  /** Stereo of 16 or 24 bits at 44.1 or 48 kHz. Chance gives such a header once in gigabytes. */
  private static byte @Nullable [] guessStreamInfo(Bytes bytes) {
    for (int at = bytes.indexOf(0xff, 0); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
      FlacHeader header = FlacHeader.at(bytes, at);
      if (header == null || header.countsSamples() || !USUAL_SAMPLES.contains(header.samples())) {
        continue;
      }
      Integer rate = USUAL_RATES.get(bytes.u8(at + 2) & 15);
      Integer bits = USUAL_BITS.get(bytes.u8(at + 3) & 15);
      if (rate != null && bits != null && STEREO.contains(bytes.u8(at + 3) >> 4)) {
        return ByteBuffer.allocate(STREAM_INFO_BYTES)
            .putInt(header.samples() << 16 | header.samples())
            .putInt(10, rate << 12 | 1 << 9 | bits - 1 << 4)
            .array();
      }
    }
    return null;
  }

  public static BlockReader open(Bytes bytes) throws IOException {
    return new FlacReader(bytes);
  }

  /** The stream that a STREAMINFO block describes. */
  public static CodedStream stream(byte[] info, long origin) throws UnreadableAudioException {
    long rate = Bytes.of(info, info.length).u32(10) >>> 12;
    return new CodedStream(new NativeCodec(NativeCodec.Kind.FLAC, info), rate, origin);
  }

  private CodedStream readMetadata() throws IOException {
    bytes.require(8 + STREAM_INFO_BYTES, "the FLAC header");
    CodedStream described = stream(bytes.copy(8, STREAM_INFO_BYTES), end);
    frameSamples = bytes.u16(10);
    bytes.skip(MAGIC.length());
    for (boolean last = false; !last && bytes.fill(4); ) {
      last = bytes.u8(0) >= 0x80;
      bytes.skip(4 + (bytes.u32(0) & 0xffffff));
    }
    firstSample = bytes.missing().bytes() > 0 ? 0 : -1;
    return described;
  }

  @Override
  public @Nullable Block next() throws IOException {
    while (bytes.fill(FlacHeader.MAX_BYTES) || bytes.available() > 0 || bytes.crossGap()) {
      if (isNextFile(0)) {
        stream = readMetadata();
        continue;
      }
      FlacHeader header = FlacHeader.at(bytes, 0);
      int length = header == null ? 0 : frameLength(header);
      if (header == null || length <= 0) {
        bytes.skip(Math.min(bytes.available(), Math.max(1, -length)));
        continue;
      }
      long sample = header.number() * (header.countsSamples() ? 1 : frameSamples);
      if (firstSample < 0) {
        firstSample = bytes.missing().bytes() > 0 ? 0 : sample;
      }
      byte[] data = bytes.take(length);
      Block block =
          new Block(stream, sample - firstSample, header.samples(), data, 0, bytes.missing());
      end = Math.max(end, block.to());
      return block;
    }
    return null;
  }

  /**
   * The frame's length. When it has no successor the result is negative: the bytes to pass over.
   * That costs a file its last frame, and spares the timeline every chance header inside a frame.
   */
  private int frameLength(FlacHeader header) throws IOException {
    FlacHeader stray = null;
    int strayAt = 0;
    int at = mayStartAt(1);
    for (; at < Math.min(MAX_FRAME_BYTES, bytes.available()); at = mayStartAt(at + 1)) {
      int value = bytes.u8(at);
      if (value == 'f' && isNextFile(at)) {
        break;
      }
      FlacHeader next = value == 0xff ? FlacHeader.at(bytes, at) : null;
      if (next == null) {
        continue;
      }
      if (header.precedes(next)) {
        return at;
      }
      if (stray != null && stray.precedes(next)) {
        return -strayAt;
      }
      stray = next;
      strayAt = at;
    }
    return -at;
  }

  /** The next offset where a frame or a file may start, or else the end of the search. */
  private int mayStartAt(int from) throws IOException {
    int at = from;
    for (; at < MAX_FRAME_BYTES && bytes.fill(at + 1); at = bytes.available()) {
      int found = bytes.indexOfEither(0xff, 'f', at);
      if (found >= 0) {
        bytes.fill(found + FlacHeader.MAX_BYTES);
        return found;
      }
    }
    return at;
  }

  /** An album may be files joined end to end. */
  private boolean isNextFile(int at) {
    return bytes.is(at, MAGIC)
        && bytes.available() >= at + 8
        && (bytes.u32(at + 4) & 0x7fffffff) == STREAM_INFO_BYTES;
  }
}
