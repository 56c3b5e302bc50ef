package org.soundtoll.daemon.catalog;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.fingerprint.AudioFormat;
import org.soundtoll.fingerprint.AudioInput;
import org.soundtoll.fingerprint.Fingerprint;
import org.soundtoll.fingerprint.MemoryBudget;
import org.soundtoll.fingerprint.Recording;
import org.soundtoll.fingerprint.Tags;
import org.soundtoll.search.TrackStore;

/** What reading one source came to. */
sealed interface Reading {
  /**
   * @param fingerprint null when the catalogue holds this very file already
   */
  record Track(Source source, String digest, Tags tags, @Nullable Fingerprint fingerprint)
      implements Reading {}

  record Failed(String message) implements Reading {}

  /** A cover picture or the like, in a folder of music. */
  record NotAudio() implements Reading {}

  static Reading of(Source source, TrackStore catalog) {
    Path file = source.file();
    try {
      if (!source.expected() && !mayBeAudio(file)) {
        return new NotAudio();
      }
      String digest = new DigestUtils("SHA-256").digestAsHex(file);
      if (digest.equals(catalog.digest(source.id()))) {
        return new Track(source, digest, Tags.NONE, null);
      }
      try (InputStream in = Files.newInputStream(file);
          Recording recording = Recording.open(AudioInput.of(in), MemoryBudget.unlimited())) {
        return new Track(
            source, digest, Tags.read(file, recording.format()), recording.fingerprint());
      }
    } catch (IOException e) {
      return new Failed(Failures.describe(file, e));
    }
  }

  private static boolean mayBeAudio(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return AudioFormat.startsAsAudio(in.readNBytes(AudioFormat.SNIFF_BYTES));
    }
  }
}
