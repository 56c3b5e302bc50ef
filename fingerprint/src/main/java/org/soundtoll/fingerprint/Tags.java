package org.soundtoll.fingerprint;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.gagravarr.ogg.OggFile;
import org.gagravarr.opus.OpusFile;
import org.gagravarr.opus.OpusTags;
import org.jaudiotagger.audio.AudioFileIO;
import org.jaudiotagger.tag.FieldKey;
import org.jaudiotagger.tag.Tag;
import org.jaudiotagger.tag.id3.AbstractID3v2Frame;
import org.jaudiotagger.tag.id3.framebody.FrameBodyTXXX;
import org.jspecify.annotations.Nullable;

/** What a file says about itself. A field that it lacks is null. */
public record Tags(
    @Nullable String title,
    @Nullable String artist,
    @Nullable String isrc,
    @Nullable String rightsHolder) {
  public static final Tags NONE = new Tags(null, null, null, null);

  /** Held here, since the logging framework keeps only a weak reference. */
  private static final Logger LIBRARY_LOG = Logger.getLogger("org.jaudiotagger");

  /** Tags only fill blanks, so damaged ones count as none. */
  public static Tags read(Path file, AudioFormat format) {
    LIBRARY_LOG.setLevel(Level.OFF);
    String extension =
        switch (format) {
          case MP3, ADTS -> "mp3";
          case WAV -> "wav";
          case AIFF -> "aif";
          case FLAC -> "flac";
          case OGG -> "ogg";
          case MP4 -> "m4a";
        };
    try {
      Tag tag = AudioFileIO.readAs(file.toFile(), extension).getTag();
      return tag == null ? NONE : of(tag);
    } catch (Exception e) {
      return format == AudioFormat.OGG ? opus(file) : NONE;
    }
  }

  private static Tags of(Tag tag) {
    return new Tags(
        first(field(tag, FieldKey.TITLE)),
        first(field(tag, FieldKey.ARTIST), field(tag, FieldKey.ALBUM_ARTIST)),
        first(field(tag, FieldKey.ISRC), userText(tag, "ISRC")),
        first(field(tag, FieldKey.RECORD_LABEL), field(tag, FieldKey.COPYRIGHT)));
  }

  private static Stream<String> field(Tag tag, FieldKey key) {
    try {
      return Stream.of(tag.getFirst(key));
    } catch (RuntimeException notInThisFormat) {
      return Stream.of();
    }
  }

  /** FFmpeg writes the ISRC of an MP3 as free text under that name. */
  private static Stream<String> userText(Tag tag, String name) {
    try {
      return tag.getFields("TXXX").stream()
          .map(field -> (FrameBodyTXXX) ((AbstractID3v2Frame) field).getBody())
          .filter(body -> name.equalsIgnoreCase(body.getDescription()))
          .map(FrameBodyTXXX::getText);
    } catch (RuntimeException notId3) {
      return Stream.of();
    }
  }

  private static Tags opus(Path file) {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file));
        OpusFile opus = new OpusFile(new OggFile(in))) {
      OpusTags tags = opus.getTags();
      return new Tags(
          first(tags.getComments("title").stream()),
          first(tags.getComments("artist").stream(), tags.getComments("albumartist").stream()),
          first(tags.getComments("isrc").stream()),
          first(tags.getComments("label").stream(), tags.getComments("copyright").stream()));
    } catch (IOException | RuntimeException e) {
      return NONE;
    }
  }

  @SafeVarargs
  private static @Nullable String first(Stream<String>... choices) {
    return Arrays.stream(choices)
        .flatMap(choice -> choice)
        .filter(Objects::nonNull)
        .map(text -> text.replace("\0", "").strip())
        .filter(text -> !text.isEmpty())
        .findFirst()
        .orElse(null);
  }
}
