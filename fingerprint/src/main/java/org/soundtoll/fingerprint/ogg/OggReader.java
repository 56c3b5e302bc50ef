package org.soundtoll.fingerprint.ogg;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.UnreadableAudioException;
import org.soundtoll.fingerprint.block.Block;
import org.soundtoll.fingerprint.block.BlockReader;
import org.soundtoll.fingerprint.block.Bytes;
import org.soundtoll.fingerprint.block.CodedStream;

/**
 * Follows the audio stream of an Ogg file (RFC 3533), and those chained behind it. Time is counted
 * packet by packet, and after a gap taken from the next granule position.
 */
public final class OggReader implements BlockReader {
  public static final String PAGE_START = "OggS\0";

  private static final int HEADER_BYTES = 27;
  private static final int CONTINUED = 1;
  private static final int FIRST_PAGE = 2;

  /** Only cover art in the comments is longer, and that is not needed: the rest is dropped. */
  private static final int MAX_PACKET_BYTES = 256 << 10;

  private final Bytes bytes;
  private final Queue<Block> ready = new ArrayDeque<>();
  private final ByteArrayOutputStream partial = new ByteArrayOutputStream();
  private @Nullable OggMapping mapping;
  private @Nullable CodedStream stream;
  private long serial;
  private long nextPage;
  private boolean partialIsBroken;
  private boolean timeIsLost;
  private boolean guessing;
  private long guessedGranule;
  private long time;
  private long timeMinusGranule;
  private long end;

  public OggReader(Bytes bytes) {
    this.bytes = bytes;
  }

  @Override
  public @Nullable Block next() throws IOException {
    while (ready.isEmpty()) {
      Bytes header = findPage();
      if (header == null) {
        if (end == 0 && (stream == null || guessing)) {
          throw new UnreadableAudioException(
              mapping == null || guessing
                  ? "the Ogg file holds no header of Vorbis, Opus or FLAC"
                  : "the Ogg stream's headers are cut off");
        }
        return null;
      }
      readPage(header);
    }
    return ready.remove();
  }

  /** Moves to the body of the next page, and returns its header with the segments' lengths. */
  private @Nullable Bytes findPage() throws IOException {
    while (true) {
      if (!bytes.fill(HEADER_BYTES)) {
        if (!bytes.crossGap()) {
          return null;
        }
      } else if (bytes.is(0, PAGE_START) && bytes.fill(HEADER_BYTES + bytes.u8(26))) {
        byte[] header = bytes.take(HEADER_BYTES + bytes.u8(26));
        return Bytes.of(header, header.length);
      } else {
        bytes.skip(1);
      }
    }
  }

  private void readPage(Bytes header) throws IOException {
    int flags = header.u8(5);
    if ((flags & FIRST_PAGE) != 0) {
      bytes.fill(OggMapping.NAME_BYTES);
      OggMapping found = OggMapping.of(bytes);
      // First pages come together. One that follows audio starts the next file of a chain.
      if (found != null && (mapping == null || stream != null || serial == header.u32le(14))) {
        begin(found, header);
      }
    } else if (mapping == null && bytes.missing().bytes() > 0) {
      // Opus alone can be decoded without its header.
      OpusMapping opus = new OpusMapping();
      begin(opus, header);
      stream = opus.header(OpusMapping.USUAL_HEADER, end);
      guessing = true;
      nextPage--;
    }
    OggMapping codec = mapping;
    if (codec == null || header.u32le(14) != serial) {
      for (int segment = HEADER_BYTES; segment < header.available(); segment++) {
        bytes.skip(header.u8(segment));
      }
      return;
    }
    if (header.u32le(18) != nextPage) {
      partial.reset();
      partialIsBroken = (flags & CONTINUED) != 0;
      // Radio sends its headers and then goes on where it is, which may be days in.
      timeIsLost |= time > 0 || bytes.missing().bytes() > 0;
    }
    nextPage = header.u32le(18) + 1;
    List<byte[]> audio = readBody(header, codec);
    if (stream != null && !audio.isEmpty()) {
      placeByGranule(audio, codec, stream, header.u64le(6));
    }
  }

  private void begin(OggMapping found, Bytes header) {
    mapping = found;
    stream = null;
    serial = header.u32le(14);
    nextPage = header.u32le(18);
    partial.reset();
    partialIsBroken = false;
    timeIsLost = false;
    guessing = false;
    time = 0;
    timeMinusGranule = 0;
  }

  /**
   * The audio packets that end on this page, behind its last gap. A segment shorter than 255 bytes
   * ends a packet. A gap costs the packets that it touches, and those before it whose time is still
   * unknown after an earlier gap.
   */
  private List<byte[]> readBody(Bytes header, OggMapping codec) throws IOException {
    List<byte[]> audio = new ArrayList<>();
    for (int segment = HEADER_BYTES; segment < header.available(); segment++) {
      int length = header.u8(segment);
      if (!bytes.fill(length)) {
        if (stream != null && !timeIsLost) {
          place(audio, audio.stream().mapToInt(codec::samples).toArray(), stream);
        }
        audio.clear();
        timeIsLost = true;
        partialIsBroken = true;
        bytes.skip(length);
      } else if (partial.size() < MAX_PACKET_BYTES) {
        partial.writeBytes(bytes.take(length));
      } else {
        bytes.skip(length);
      }
      if (length < 255) {
        boolean whole = !partialIsBroken && partial.size() > 0;
        if (whole && stream == null) {
          stream = codec.header(partial.toByteArray(), end);
        } else if (whole) {
          audio.add(partial.toByteArray());
        }
        partial.reset();
        partialIsBroken = false;
      }
    }
    return audio;
  }

  private void placeByGranule(
      List<byte[]> audio, OggMapping codec, CodedStream coded, long granule) {
    int[] samples = audio.stream().mapToInt(codec::samples).toArray();
    long length = IntStream.of(samples).sum();
    // It is Opus once a page, read as that, lasts as long as its granule positions say.
    if (guessing && (length == 0 || granule - length != guessedGranule)) {
      guessedGranule = granule;
      return;
    }
    guessing = false;
    if (timeIsLost) {
      time = Math.max(time + 1, granule + timeMinusGranule - length);
      timeIsLost = false;
    }
    place(audio, samples, coded);
    timeMinusGranule = time - granule;
  }

  private void place(List<byte[]> audio, int[] samples, CodedStream coded) {
    for (int i = 0; i < samples.length; i++) {
      ready.add(new Block(coded, time, samples[i], audio.get(i), 0, bytes.missing()));
      time += samples[i];
    }
    end = coded.timeOf(time);
  }
}
