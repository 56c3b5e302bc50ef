package org.soundtoll.bench.audio;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.soundtoll.bench.audio.Workshop.Track;

/** Plans the files that {@code bench accuracy} tries. Each is made when its turn comes. */
record Trials(Workshop workshop, List<Track> known, List<Track> strangers, int seconds) {
  private static final int EXCERPTS_PER_STRANGER = 4;
  private static final int MAX_ALBUMS = 5;
  private static final String MP3 = " -c:a libmp3lame -b:a 128k OUT";

  private static final Map<String, String> NOT_MUSIC =
      new TreeMap<>(
          Map.of(
              "silence", "anullsrc",
              "white-hiss", "anoisesrc=c=white:a=0.1:seed=1",
              "pink-hiss", "anoisesrc=c=pink:a=0.3:seed=2",
              "rumble", "anoisesrc=c=brown:a=0.5:seed=3",
              "hum-50", "aevalsrc=0.3*sin(100*PI*t)+0.1*sin(300*PI*t)",
              "hum-60", "aevalsrc=0.3*sin(120*PI*t)+0.1*sin(240*PI*t)",
              "tone-110", "sine=110",
              "tone-440", "sine=440",
              "tone-1000", "sine=1000",
              "dial-tone", "aevalsrc=0.3*sin(700*PI*t)+0.3*sin(880*PI*t)"));

  private static final String SPEECH =
      "A_mirror_port_repeats_each_packet_that_the_switch_forwards._The_sensor_reads_them,_and_"
          + "sends_nothing_back._Most_of_what_it_hears_is_not_music_at_all.";

  List<Trial> copies() {
    List<Trial> trials = new ArrayList<>();
    for (Form form : Form.ALL) {
      for (Track track : known) {
        trials.add(
            new Trial(
                form.title(),
                track.id(),
                List.of(track.id()),
                () -> workshop.copy(track, form, seconds)));
      }
    }
    return trials;
  }

  /** Two known tracks around a stranger, whole, in one file. The shortest are taken. */
  List<Trial> albums() {
    Comparator<Track> byLength = Comparator.comparingDouble(Track::seconds);
    List<Track> ours = known.stream().sorted(byLength).toList();
    List<Track> others = strangers.stream().sorted(byLength).toList();
    List<Trial> trials = new ArrayList<>();
    for (int i = 0; i < Math.min(MAX_ALBUMS, ours.size() / 2); i++) {
      Track first = ours.get(2 * i);
      Track between = others.get(i);
      Track last = ours.get(2 * i + 1);
      String name = first.id() + "+" + between.id() + "+" + last.id();
      trials.add(
          new Trial(
              "Album of three",
              name,
              List.of(first.id(), last.id()),
              () -> join(name, first.file(), between.file(), last.file())));
    }
    return trials;
  }

  List<Trial> neverMatches() {
    List<Trial> trials = new ArrayList<>();
    for (Track track : strangers) {
      trials.add(never("Stranger, whole", track.id(), track::file));
      for (int i = 0; i < EXCERPTS_PER_STRANGER; i++) {
        int draw = i;
        trials.add(never("Stranger, 20 s", track.id(), () -> workshop.excerpt(track, draw)));
      }
    }
    for (int i = 0; i < Math.min(known.size(), strangers.size()); i++) {
      Track lender = known.get(i);
      Track borrower = strangers.get(i);
      String name = lender.id() + "+" + borrower.id();
      trials.add(
          never(
              "Borrowed opening",
              name,
              () -> join(name, workshop.cut(lender, 0, 15), workshop.cut(borrower, 0, 25))));
    }
    NOT_MUSIC.forEach(
        (name, source) ->
            trials.add(
                never(
                    "Silence, hiss, hum, tones",
                    name,
                    () ->
                        Tools.make(
                            workshop.place("other", name + ".mp3"),
                            "ffmpeg -f lavfi -i " + source + " -t 40" + MP3))));
    for (String voice : List.of("en", "en-us", "de", "fr")) {
      String command = "espeak-ng -s 110 -v " + voice + " -w OUT " + SPEECH.repeat(2);
      trials.add(
          never(
              "Speech", voice, () -> Tools.make(workshop.place("other", voice + ".wav"), command)));
    }
    return trials;
  }

  private static Trial never(String row, String name, Supplier<Path> file) {
    return new Trial(row, name, List.of(), file);
  }

  private Path join(String name, Path... parts) {
    return Tools.make(
        workshop.place("joined", Integer.toHexString(name.hashCode()) + ".mp3"),
        "ffmpeg"
            + " -i IN".repeat(parts.length)
            + " -filter_complex concat=v=0:a=1:n="
            + parts.length
            + " -vn -ar 44100 -ac 2"
            + MP3,
        parts);
  }
}
