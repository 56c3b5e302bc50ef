package org.soundtoll.fingerprint.ogg;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.UnreadableAudioException;
import org.soundtoll.fingerprint.block.Block;
import org.soundtoll.fingerprint.block.BlockReader;
import org.soundtoll.fingerprint.block.Bytes;
import org.soundtoll.fingerprint.block.CodedStream;

/**
 * Follows the audio stream of an Ogg file (RFC 3533), and those chained behind it. Time is counted
 * packet by packet, and after a lost page taken from the next granule position.
 */
public final class OggReader implements BlockReader {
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
  private long time;
  private long timeMinusGranule;
  private long end;

  public OggReader(Bytes bytes) {
    this.bytes = bytes;
  }

  @Override
  public @Nullable Block next() throws IOException {
    while (ready.isEmpty()) {
      int length = findPage();
      if (length < 0) {
        if (end == 0 && stream == null) {
          throw new UnreadableAudioException(
              mapping == null
                  ? "the Ogg file holds no Vorbis, Opus or FLAC stream"
                  : "the Ogg stream's headers are cut off");
        }
        return null;
      }
      readPage();
      bytes.skip(length);
    }
    return ready.remove();
  }

  /** Moves to the next whole page, and returns its length, or -1 at the end. */
  private int findPage() throws IOException {
    while (true) {
      if (!bytes.fill(HEADER_BYTES)) {
        if (!bytes.crossGap()) {
          return -1;
        }
        continue;
      }
      if (bytes.is(0, "OggS\0") && bytes.fill(HEADER_BYTES + bytes.u8(26))) {
        int length = HEADER_BYTES + bytes.u8(26);
        for (int i = 0; i < bytes.u8(26); i++) {
          length += bytes.u8(HEADER_BYTES + i);
        }
        if (bytes.fill(length)) {
          return length;
        }
      }
      bytes.skip(1);
    }
  }

  private void readPage() throws IOException {
    int flags = bytes.u8(5);
    int bodyAt = HEADER_BYTES + bytes.u8(26);
    if ((flags & FIRST_PAGE) != 0) {
      OggMapping found = OggMapping.of(bytes, bodyAt);
      // First pages come together. One that follows audio starts the next file of a chain.
      if (found != null && (mapping == null || stream != null || serial == bytes.u32le(14))) {
        begin(found);
      }
    }
    if (mapping == null || bytes.u32le(14) != serial) {
      return;
    }
    if (bytes.u32le(18) != nextPage) {
      partial.reset();
      partialIsBroken = (flags & CONTINUED) != 0;
      timeIsLost = true;
    }
    nextPage = bytes.u32le(18) + 1;
    List<byte[]> audio = new ArrayList<>();
    for (byte[] packet : packets(bodyAt)) {
      if (stream == null) {
        stream = mapping.header(packet, end);
      } else {
        audio.add(packet);
      }
    }
    if (stream != null && !audio.isEmpty()) {
      place(audio, mapping, stream, bytes.u64le(6));
    }
  }

  private void begin(OggMapping found) {
    mapping = found;
    stream = null;
    serial = bytes.u32le(14);
    nextPage = bytes.u32le(18);
    partial.reset();
    partialIsBroken = false;
    timeIsLost = false;
    time = 0;
    timeMinusGranule = 0;
  }

  /** The packets that end on this page. A segment shorter than 255 bytes ends one. */
  private List<byte[]> packets(int bodyAt) {
    List<byte[]> packets = new ArrayList<>();
    for (int segment = HEADER_BYTES, at = bodyAt; segment < bodyAt; segment++) {
      int length = bytes.u8(segment);
      if (partial.size() < MAX_PACKET_BYTES) {
        partial.writeBytes(bytes.copy(at, length));
      }
      at += length;
      if (length < 255) {
        if (!partialIsBroken && partial.size() > 0) {
          packets.add(partial.toByteArray());
        }
        partial.reset();
        partialIsBroken = false;
      }
    }
    return packets;
  }

  private void place(List<byte[]> audio, OggMapping codec, CodedStream coded, long granule) {
    int[] samples = audio.stream().mapToInt(codec::samples).toArray();
    if (timeIsLost) {
      long start = granule + timeMinusGranule;
      for (int count : samples) {
        start -= count;
      }
      time = Math.max(time + 1, start);
      timeIsLost = false;
    }
    for (int i = 0; i < samples.length; i++) {
      ready.add(new Block(coded, time, samples[i], audio.get(i), 0, bytes.undeliveredBytes()));
      time += samples[i];
    }
    timeMinusGranule = time - granule;
    end = coded.timeOf(time);
  }
}
