package org.soundtoll.bench.audio;

import java.util.List;

/**
 * One way in which people copy a track.
 *
 * @param file the name of the copy, whose extension tells FFmpeg the container
 * @param command as {@link Tools#make} takes it
 */
record Form(String title, String file, String command) {
  private static final String LAME = "lame --quiet ";
  private static final String FFMPEG = "ffmpeg -i IN ";
  private static final String MP3 = " -c:a libmp3lame -b:a 128k OUT";

  static final Form MP3_128 = lame("MP3 128 kbit/s", "128", "-b 128");

  /** It is made from another cut than the others. */
  static final Form EXCERPT = lame("MP3, 20 s from anywhere", "excerpt", "-b 128");

  static final List<Form> ALL =
      List.of(
          MP3_128,
          lame("MP3 without a delay tag", "untagged", "-t -b 128"),
          lame("MP3 VBR", "vbr", "-V 5"),
          lame("MP3 at 48 kHz", "48k", "--resample 48 -b 160"),
          lame("MPEG-2, 64 kbit/s", "mpeg2", "--resample 22.05 -b 64"),
          lame("MPEG-2, 32 kbit/s stereo", "32", "-b 32"),
          lame("MPEG-2.5, 32 kbit/s mono", "mpeg25", "--resample 8 -m m -b 32"),
          lame("MP3, 20 dB quieter", "quiet", "--scale 0.1 -b 128"),
          new Form(
              "MP3, 3.3 s of silence before", "late.mp3", FFMPEG + "-af adelay=3333:all=1" + MP3),
          new Form("MP3, first 7.7 s cut", "cut.mp3", FFMPEG + "-ss 7.777" + MP3),
          EXCERPT,
          new Form("Vorbis, 96 kbit/s", "copy.ogg", FFMPEG + "-c:a libvorbis -q:a 2 OUT"),
          new Form("Opus, 64 kbit/s", "copy.opus", FFMPEG + "-c:a libopus -b:a 64k OUT"),
          new Form("AAC in MP4, index last", "last.m4a", FFMPEG + "-b:a 128k -aac_coder fast OUT"),
          new Form(
              "AAC in MP4, index first",
              "first.m4a",
              FFMPEG + "-ar 48000 -b:a 96k -aac_coder fast -movflags +faststart OUT"),
          new Form("AAC in ADTS, mono", "copy.aac", FFMPEG + "-ac 1 -b:a 48k -aac_coder fast OUT"),
          new Form("FLAC, 96 kHz, 24 bits", "copy.flac", FFMPEG + "-ar 96000 -sample_fmt s32 OUT"),
          new Form("AIFF, 32 kHz", "copy.aiff", FFMPEG + "-ar 32000 OUT"),
          new Form("WAV, 8 kHz, mono", "8k.wav", FFMPEG + "-ar 8000 -ac 1 OUT"),
          new Form("WAV, 8 bits", "8bit.wav", FFMPEG + "-c:a pcm_u8 OUT"));

  private static Form lame(String title, String name, String options) {
    return new Form(title, name + ".mp3", LAME + options + " IN OUT");
  }
}
