package org.soundtoll.fingerprint.mp4;

import java.nio.ByteBuffer;
import org.soundtoll.fingerprint.UnreadableAudioException;
import org.soundtoll.fingerprint.block.CodedStream;
import org.soundtoll.fingerprint.ffmpeg.NativeCodec;
import org.soundtoll.fingerprint.flac.FlacReader;
import org.soundtoll.fingerprint.mpeg.AdtsFraming;

/**
 * The first sound track of an MP4 index.
 *
 * @param table its {@code stbl} box
 * @param blockSamples the length of every block, or 0 when only the table tells
 */
record AudioTrack(long id, long timeScale, CodedStream stream, int blockSamples, Box table) {
  private static final int SOUND = 0x736f756e;

  static AudioTrack in(Box movie) throws UnreadableAudioException {
    for (Box track : movie.all("trak")) {
      if (track.get("mdia", "hdlr").body().getInt(8) == SOUND) {
        return of(track);
      }
    }
    throw new UnreadableAudioException("the MP4 file has no sound track");
  }

  private static AudioTrack of(Box track) throws UnreadableAudioException {
    Box header = track.get("tkhd");
    long id = header.u32(header.hasLongTimes() ? 20 : 12);
    Box media = track.get("mdia", "mdhd");
    long timeScale = Math.max(1, media.u32(media.hasLongTimes() ? 20 : 12));
    Box table = track.get("mdia", "minf", "stbl");
    for (Box entry : table.get("stsd").children(8)) {
      // QuickTime's versions 1 and 2 of a sound entry have more fields before the boxes.
      int version = entry.body().getShort(8);
      for (Box detail : entry.children(version == 1 ? 44 : version == 2 ? 64 : 28)) {
        if (entry.type().equals("mp4a") && detail.type().matches("esds|wave")) {
          Box descriptors = detail.type().equals("wave") ? detail.get("esds") : detail;
          return aac(id, timeScale, audioSpecificConfig(descriptors), table);
        } else if (detail.type().equals("dfLa")) {
          byte[] info = detail.copy(8, FlacReader.STREAM_INFO_BYTES);
          return new AudioTrack(id, timeScale, FlacReader.stream(info, 0), 0, table);
        } else if (detail.type().equals("alac")) {
          byte[] setup =
              ByteBuffer.allocate(36).putInt(36).putInt(0).put(detail.copy(0, 28)).array();
          NativeCodec codec = new NativeCodec(NativeCodec.Kind.ALAC, setup);
          return new AudioTrack(id, timeScale, new CodedStream(codec, detail.u32(24), 0), 0, table);
        }
      }
    }
    throw new UnreadableAudioException(
        "the MP4 sound track is encrypted, or is not AAC, ALAC or FLAC");
  }

  /** Times are kept at the core's rate. HE-AAC then gives twice the samples for each block. */
  private static AudioTrack aac(long id, long timeScale, byte[] config, Box table)
      throws UnreadableAudioException {
    long bits = ByteBuffer.allocate(config.length + Long.BYTES).put(config).getLong(0);
    int objectType = (int) (bits >>> 59);
    int rateIndex = (int) (bits >>> 55 & 15);
    if (objectType == 0 || (objectType > 5 && objectType != 29)) {
      throw new UnreadableAudioException("AAC of object type " + objectType + " is not supported");
    }
    long rate =
        AdtsFraming.rate(rateIndex) > 0 ? AdtsFraming.rate(rateIndex) : bits >>> 31 & 0xffffff;
    CodedStream stream = new CodedStream(new NativeCodec(NativeCodec.Kind.AAC, config), rate, 0);
    return new AudioTrack(id, timeScale, stream, 1024, table);
  }

  /** Descriptors nest: elementary stream (3), decoder (4), decoder's own bytes (5). */
  private static byte[] audioSpecificConfig(Box descriptors) throws UnreadableAudioException {
    ByteBuffer in = descriptors.body().duplicate().position(4);
    while (true) {
      int tag = in.get();
      int length = 0;
      for (int i = 0, next = -1; i < 4 && next < 0; i++) {
        next = in.get();
        length = length << 7 | (next & 0x7f);
      }
      switch (tag) {
        case 3 -> in.position(in.position() + 3);
        case 4 -> in.position(in.position() + 13);
        case 5 -> {
          return descriptors.copy(in.position(), length);
        }
        default -> throw new UnreadableAudioException("the MP4 sound track is not AAC");
      }
    }
  }

  /** A time or a duration in samples. */
  long samples(long time) {
    return Math.round(time * (double) stream.rate() / timeScale);
  }
}
