package org.soundtoll.fingerprint;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.block.BlockReader;
import org.soundtoll.fingerprint.block.Bytes;
import org.soundtoll.fingerprint.flac.FlacReader;
import org.soundtoll.fingerprint.mp4.Mp4Reader;
import org.soundtoll.fingerprint.mpeg.Framing;
import org.soundtoll.fingerprint.mpeg.Id3;
import org.soundtoll.fingerprint.mpeg.SyncReader;
import org.soundtoll.fingerprint.ogg.OggReader;
import org.soundtoll.fingerprint.pcm.AiffHeader;
import org.soundtoll.fingerprint.pcm.CdAudio;
import org.soundtoll.fingerprint.pcm.WavHeader;

/** The containers that can be read, told apart by their bytes alone. */
public enum AudioFormat {
  MP3,
  ADTS,
  WAV,
  AIFF,
  FLAC,
  OGG,
  MP4;

  /** This much of a file's start, or all of a shorter file, is enough for {@link #mayBeAudio}. */
  public static final int SNIFF_BYTES = 8192;

  /** How much junk, or cover art whose header was lost, may lie before the first block. */
  public static final int MAX_JUNK_BYTES = 8 << 20;

  /** MP4 brands of video and still pictures, which would cost much and hold no track. */
  private static final Set<String> PICTURE_BRANDS =
      Set.of("avc1", "hvc1", "av01", "M4V ", "heic", "avif", "mif1");

  /** A quick test for traffic. Whether the audio can be decoded shows when it is opened. */
  public static boolean mayBeAudio(byte[] head, int length) {
    Bytes bytes = Bytes.of(head, length);
    AudioFormat format = byMagic(bytes);
    if (format == MP4) {
      for (int at = 8; at + 4 <= Math.min(length, bytes.u32(0)); at += 4) {
        if (PICTURE_BRANDS.contains(new String(head, at, 4, StandardCharsets.ISO_8859_1))) {
          return false;
        }
      }
    }
    return format != null || Id3.length(bytes) > 0 || bySync(bytes) != null;
  }

  /** As {@link #mayBeAudio}, for bytes behind a gap, which may have taken the file's header. */
  public static boolean mayBeAudioBehindGap(byte[] head, int length) {
    return mayBeAudio(head, length) || byBody(Bytes.of(head, length)) != null;
  }

  /** As {@link #mayBeAudio}, but audio that merely lies inside something else does not count. */
  public static boolean startsAsAudio(byte[] head) {
    Bytes bytes = Bytes.of(head, head.length);
    boolean atStart =
        byMagic(bytes) != null
            || Id3.length(bytes) > 0
            || Framing.MP3.startsStream(bytes, 0)
            || Framing.ADTS.startsStream(bytes, 0);
    return atStart && mayBeAudio(head, head.length);
  }

  private static @Nullable AudioFormat byMagic(Bytes bytes) {
    if (bytes.available() < 12) {
      return null;
    } else if ((bytes.is(0, "RIFF") || bytes.is(0, "RF64")) && bytes.is(8, "WAVE")) {
      return WAV;
    } else if (bytes.is(0, "FORM") && (bytes.is(8, "AIFF") || bytes.is(8, "AIFC"))) {
      return AIFF;
    } else if (bytes.is(0, "fLaC")) {
      return FLAC;
    } else if (bytes.is(0, "OggS")) {
      return OGG;
    }
    return bytes.is(4, "ftyp") ? MP4 : null;
  }

  private static @Nullable AudioFormat bySync(Bytes bytes) {
    for (int at = bytes.indexOf(0xff, 0); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
      if (Framing.MP3.startsStream(bytes, at)) {
        return MP3;
      } else if (Framing.ADTS.startsStream(bytes, at)) {
        return ADTS;
      }
    }
    return null;
  }

  /** The formats whose usual header can be guessed. */
  private static @Nullable AudioFormat byBody(Bytes bytes) {
    if (bytes.indexOf(OggReader.PAGE_START) >= 0) {
      return OGG;
    } else if (FlacReader.holdsUsualFrame(bytes)) {
      return FLAC;
    }
    return CdAudio.firstSample(bytes) >= 0 ? WAV : null;
  }

  /** Moves past tags and junk to the audio. */
  static AudioFormat detect(Bytes bytes) throws IOException {
    long junk = 0;
    while (junk <= MAX_JUNK_BYTES) {
      boolean full = bytes.fill(2 * SNIFF_BYTES);
      if (Id3.length(bytes) > 0) {
        bytes.skipTag(Id3.length(bytes));
        continue;
      }
      AudioFormat format = byMagic(bytes);
      if (format == null) {
        format = bySync(bytes);
      }
      if (format == null && bytes.missing().bytes() > 0) {
        format = byBody(bytes);
      }
      if (format != null) {
        return format;
      }
      int passed = full ? bytes.available() - SNIFF_BYTES : bytes.available();
      junk += passed + 1;
      bytes.skip(passed);
      if (!full && !bytes.crossGap()) {
        break;
      }
    }
    throw new UnreadableAudioException(
        bytes.position() == 0
            ? "the file is empty"
            : "not MP3, WAV, AIFF, FLAC, Ogg Vorbis, Opus or AAC audio");
  }

  BlockReader open(Bytes bytes, MemoryBudget budget) throws IOException {
    return switch (this) {
      case MP3 -> new SyncReader(bytes, Framing.MP3);
      case ADTS -> new SyncReader(bytes, Framing.ADTS);
      case WAV -> byMagic(bytes) == WAV ? WavHeader.open(bytes) : CdAudio.open(bytes);
      case AIFF -> AiffHeader.open(bytes);
      case FLAC -> FlacReader.open(bytes);
      case OGG -> new OggReader(bytes);
      case MP4 -> new Mp4Reader(bytes, budget);
    };
  }
}
