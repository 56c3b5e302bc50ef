package org.soundtoll.bench.wire;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.IntConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.soundtoll.bench.search.Report;
import org.soundtoll.bench.wire.Library.Song;
import org.soundtoll.daemon.cli.ConfigOption;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.protocol.synthetic.PcapWriter;
import org.soundtoll.protocol.synthetic.TcpConversation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code soundtoll bench flood}. */
@Command(
    name = "flood",
    description =
        "Replay floods with music beside them, and web traffic of two lengths, in a fixed heap."
            + " Needs ffmpeg and GNU time.")
public final class FloodCommand implements Callable<Integer> {
  private static final Pattern LIMIT = Pattern.compile("the limit (\\S+) was reached");
  private static final int DOWNLOADS = 4;
  private static final int SEGMENT_BYTES = 1440;

  @Mixin private Output output;
  @Mixin private ConfigOption unused;
  @Mixin private Library library;

  @Option(names = "--heap-mib", defaultValue = "384", description = "Default: ${DEFAULT-VALUE}.")
  private int heapMebibytes;

  @Option(
      names = "--floods",
      split = ",",
      description = "Only these, of ${COMPLETION-CANDIDATES}, and no web traffic.")
  private List<Flood> only = List.of();

  private boolean allNamed = true;

  @Override
  public Integer call() throws IOException {
    try (Library _ = library) {
      List<Song> songs = library.songs();
      List<Song> known = songs.stream().filter(Song::catalogued).limit(DOWNLOADS).toList();
      List<String> due =
          known.stream().map(song -> receiver(known, song) + " " + song.id()).toList();
      for (Flood flood : only.isEmpty() ? List.of(Flood.values()) : only) {
        replay(flood.name().toLowerCase(Locale.ROOT), due, stdin -> write(flood, known, stdin));
      }
      for (int gigabytes : only.isEmpty() ? List.of(1, 10) : List.<Integer>of()) {
        WebTraffic traffic = new WebTraffic(songs, gigabytes * 1_000_000_000L, gigabytes * 10_000);
        replay("web_" + gigabytes + "_gb", traffic.due(), traffic::write);
      }
    }
    return allNamed ? Failures.DONE : Failures.FAILED;
  }

  private void replay(String name, List<String> due, Measured.Input capture) throws IOException {
    Measured run =
        Measured.run(
            library.place("flood"),
            List.of(Library.launcher(), "replay", "--json", "--data", library.freshData(), "-"),
            "-Xmx" + heapMebibytes + "m -XX:+ExitOnOutOfMemoryError",
            capture);
    List<String> named = run.matches();
    long right = due.stream().filter(named::contains).count();
    allNamed &= right == due.size() && right == named.size();
    new Report()
        .with("traffic", name)
        .with("cpu_seconds", run.cpuSeconds())
        .with("peak_mib", run.peakBytes() >> 20)
        .with("tracks_due", due.size())
        .with("tracks_named", right)
        .with(
            "limits",
            LIMIT
                .matcher(run.stderr())
                .results()
                .map(hit -> hit.group(1))
                .collect(Collectors.joining(",")))
        .print(output);
  }

  /** The downloads start one after another while the flood runs, and all end with it. */
  private static void write(Flood flood, List<Song> songs, OutputStream out) throws IOException {
    try (PcapWriter pcap = new PcapWriter(out, WebTraffic.START, Duration.ofNanos(4000))) {
      IntConsumer step = flood.start(pcap);
      List<TcpConversation> downloads = new ArrayList<>();
      int[] sent = new int[songs.size()];
      for (int done = 1; done <= flood.steps; done++) {
        step.accept(done);
        for (int i = 0; i < songs.size(); i++) {
          byte[] mp3 = songs.get(i).mp3();
          double start = (double) i / songs.size();
          double share = ((double) done / flood.steps - start) / (1 - start);
          if (share > 0 && downloads.size() == i) {
            downloads.add(request(receiver(songs, songs.get(i)), mp3.length, pcap));
          }
          int length = (int) (share * mp3.length) - sent[i];
          if (length >= SEGMENT_BYTES || done == flood.steps) {
            downloads.get(i).server().send(mp3, sent[i], length);
            sent[i] += length;
          }
        }
      }
      downloads.forEach(TcpConversation::close);
    }
  }

  private static TcpConversation request(String receiver, int length, PcapWriter pcap) {
    TcpConversation tcp = new TcpConversation(receiver, 40_000, "198.18.0.1", 80, pcap).open();
    tcp.client().send("GET / HTTP/1.1\r\nHost: music.example\r\n\r\n");
    tcp.server().send("HTTP/1.1 200 OK\r\nContent-Length: " + length + "\r\n\r\n");
    return tcp;
  }

  private static String receiver(List<Song> songs, Song song) {
    return "192.0.2." + (1 + songs.indexOf(song));
  }
}
