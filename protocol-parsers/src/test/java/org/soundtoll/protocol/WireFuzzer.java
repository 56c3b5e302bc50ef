package org.soundtoll.protocol;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.soundtoll.protocol.packet.Segment;
import org.soundtoll.protocol.synthetic.TcpConversation;

/**
 * Jazzer's targets, which scripts/fuzz-wire runs. An input fails if a parser throws, breaks a
 * sink's contract, or leaves memory on an account.
 */
public final class WireFuzzer {
  /** How an input is read. */
  enum Target {
    /** A capture file. */
    FILE,
    /** Records of a step and bytes, each an Ethernet frame. */
    PACKETS,
    /** Records whose step says who sends the bytes on which of two connections, and how. */
    HTTP,
    CODINGS,
    JOINS,
    HTTP2,
    SMTP,
    MAILBOXES,
    FTP,
    BITTORRENT;

    /** Inputs to start from. */
    List<String> seeds() {
      List<byte[]> frames = WebDialogues.framing().getFirst().frames(100);
      return switch (this) {
        case FILE ->
            List.of(
                CaptureFilesTest.pcap(frames, BIG_ENDIAN, true, 1),
                CaptureFilesTest.pcapng(frames, LITTLE_ENDIAN, true, 1));
        case PACKETS -> packets(frames);
        case HTTP -> turns(WebDialogues.framing());
        case CODINGS -> turns(WebDialogues.codings());
        case JOINS -> joins();
        case HTTP2 -> turns(WebDialogues.http2());
        case SMTP -> turns(MailDialogues.smtp());
        case MAILBOXES -> turns(MailDialogues.mailboxes());
        case BITTORRENT -> turns(List.of(Dialogues.all().getLast()));
        case FTP ->
            List.of(
                record(0, "USER a\r\nREST 5\r\nEPSV\r\nSTOR a\r\n")
                    + record(SERVER, "229 (|||40001|)\r\n150 ok\r\n226 ok\r\n")
                    + record(SECOND, WebDialogues.A));
      };
    }
  }

  /** Ends a record. Lengths would not survive the fuzzer's insertions. */
  private static final String END = "\376\375";

  private static final int SERVER = 1;
  private static final int SECOND = 2;
  private static final int LOST = 4;
  private static final int LATE = 8;
  private static final int PAUSE = 16;
  private static final int FINISH = 32;
  private static final int RESET = 64;
  private static final int SMALL_SEGMENTS = 128;

  /** One engine serves all traffic, since starting one costs more than an input does. */
  private static final Mirror SHARED =
      new Mirror().wanting(content -> content.charAt(0) != '!' && content.length() < 1 << 20);

  private static Target chosen;

  private WireFuzzer() {}

  /** Takes the target's name, and the folder to write its seeds to. */
  public static void fuzzerInitialize(String[] arguments) throws IOException {
    chosen = Target.valueOf(arguments[0].toUpperCase(Locale.ROOT));
    List<String> seeds = chosen.seeds();
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(Path.of(arguments[1], "seed" + i), Bytes.of(seeds.get(i)));
    }
  }

  public static void fuzzerTestOneInput(byte[] input) {
    run(chosen, Bytes.text(input));
  }

  /** Returns the number of objects. */
  static int run(Target target, String input) {
    if (target == Target.FILE) {
      Mirror own = new Mirror(); // A file brings its own clock.
      readFile(own, input);
      return own.objects().size();
    }
    Mirror mirror = SHARED;
    if (target == Target.PACKETS) {
      forEachRecord(
          input,
          record -> {
            byte[] frame = Bytes.of(record.substring(1));
            int step = record.charAt(0);
            mirror.packet(
                PacketInput.ETHERNET, frame, frame.length - frame.length * (step & 7) / 8);
            mirror.pause(Duration.ofSeconds(step >> 3));
          });
    } else {
      converse(mirror, input);
    }
    return mirror.rest();
  }

  private static void converse(Mirror mirror, String input) {
    List<byte[]> sent = new ArrayList<>();
    List<byte[]> late = new ArrayList<>();
    List<TcpConversation> connections =
        List.of(
            new TcpConversation(Mirror.CLIENT, 40_000, Mirror.SERVER, 80, sent::add).open(),
            new TcpConversation(Mirror.CLIENT, 40_001, Mirror.SERVER, 80, sent::add).open());
    forEachRecord(
        input,
        record -> {
          sent.forEach(mirror);
          sent.clear();
          int step = record.charAt(0);
          TcpConversation tcp = connections.get((step & SECOND) == 0 ? 0 : 1);
          TcpConversation.End end = (step & SERVER) == 0 ? tcp.client() : tcp.server();
          tcp.segmentBytes((step & SMALL_SEGMENTS) == 0 ? 1400 : 7);
          end.send(record.substring(1));
          if ((step & (FINISH | RESET)) != 0) {
            end.segment(
                (step & FINISH) != 0 ? Segment.FIN | Segment.ACK : Segment.RST, new byte[0], 0, 0);
          }
          late.addAll((step & LATE) == 0 ? List.of() : sent);
          if ((step & (LOST | LATE)) != 0) {
            sent.clear();
          }
          mirror.pause(Duration.ofSeconds((step & PAUSE) == 0 ? 0 : 40));
        });
    sent.forEach(mirror);
    late.forEach(mirror);
  }

  private static void readFile(Mirror mirror, String input) {
    try {
      Path file = Files.write(Files.createTempFile("fuzz", ".pcap"), Bytes.of(input));
      try {
        mirror.read(file);
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void forEachRecord(String input, Consumer<String> action) {
    for (String record : input.split(END)) {
      if (!record.isEmpty()) {
        action.accept(record);
      }
    }
  }

  private static String record(int step, String bytes) {
    return (char) step + bytes + END;
  }

  private static List<String> joins() {
    List<String> seeds = turns(WebDialogues.joins());
    String song = WebDialogues.B;
    String rest = WebDialogues.range(song, 50, song.length());
    seeds.add(
        record(0, WebDialogues.asking("50-"))
            + record(SERVER | LOST, rest.substring(0, 90))
            + record(SERVER, rest.substring(90))
            + record(0, WebDialogues.asking("0-49"))
            + record(SERVER, WebDialogues.range(song, 0, 50)));
    return seeds;
  }

  private static List<String> packets(List<byte[]> frames) {
    List<String> seeds = new ArrayList<>();
    for (String kind : Frames.WRAPPERS.keySet()) {
      StringBuilder seed = new StringBuilder();
      for (byte[] frame : frames.subList(0, 7)) {
        List<byte[]> parts = Frames.fragments(frame, seed.length(), kind.length() * 16);
        parts.forEach(part -> seed.append(record(0, Bytes.text(Frames.wrap(kind, part, 5)))));
      }
      seeds.add(seed.toString());
    }
    return seeds;
  }

  /** Each dialogue as it is, and in short records, of which the fuzzer can lose any. */
  private static List<String> turns(List<Dialogue> dialogues) {
    List<String> seeds = new ArrayList<>();
    for (Dialogue dialogue : dialogues) {
      for (int size : List.of(9999, 45)) {
        StringBuilder seed = new StringBuilder();
        for (Dialogue.Turn turn : dialogue.turns) {
          for (int at = 0; at < turn.text().length(); at += size) {
            String part = turn.text().substring(at, Math.min(turn.text().length(), at + size));
            seed.append(record(turn.fromClient() ? 0 : SERVER, part));
          }
        }
        seeds.add(seed.toString());
      }
    }
    return seeds;
  }
}
