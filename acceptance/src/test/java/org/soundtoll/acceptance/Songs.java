package org.soundtoll.acceptance;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Real music, cut to 45 seconds: masters for a catalogue, and their MP3 copies made by LAME. */
final class Songs {
  /** Unrelated tracks. Each name is also the track's id. */
  static final List<String> NAMES =
      List.of(
          "wesnoth--battle",
          "singularity--nebula",
          "drascula--track2",
          "wesnoth--knolls",
          "hyperrogue--hr3_desert",
          "wesnoth--wanderer");

  private static final Path CACHE = Run.ROOT.resolve("acceptance/target/songs");

  private Songs() {}

  static synchronized Path master(String name) throws Exception {
    Needs.tools("ffmpeg");
    Path source = Needs.music().resolve(name + ".ogg");
    Path wav = Files.createDirectories(CACHE).resolve(name + ".wav");
    if (!Files.exists(wav)) {
      Run.tool("ffmpeg", "-v", "error", "-i", source, "-t", 45, "-ar", 44100, wav);
    }
    return wav;
  }

  static synchronized Path mp3(String name) throws Exception {
    Needs.tools("lame");
    Path master = master(name);
    Path mp3 = CACHE.resolve(name + ".mp3");
    if (!Files.exists(mp3)) {
      Run.tool("lame", "--quiet", "-b", 128, master, mp3);
    }
    return mp3;
  }
}
