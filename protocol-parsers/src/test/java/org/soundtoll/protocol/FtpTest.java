package org.soundtoll.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.soundtoll.protocol.WebDialogues.GET;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.soundtoll.protocol.synthetic.TcpConversation;

class FtpTest {
  private static final String SONG = Bytes.random(150_001, 7);

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "PASV; 227 Entering Passive Mode (10,9,9,9,195,80).; RETR; 226",
        "EPSV; 229 Entering Extended Passive Mode (|||50000|); STOR; 226",
        "PORT 10,0,0,2,195,80; 200 ok; RETR; 226",
        "EPRT |1|10.0.0.2|50000|; 200 ok; STOR; 552"
      })
  void anFtpDataConnectionIsKnownByItsAnnouncedPort(
      String command, String reply, String verb, int outcome) {
    Mirror mirror = new Mirror();
    TcpConversation control = mirror.connect(2121);
    control.server().send("220 ready\r\n");
    control.client().send("USER anonymous\r\n" + command + "\r\n");
    control.server().send("230 in\r\n" + reply + "\r\n");
    control.client().send(verb + " song\r\n");
    boolean passive = reply.startsWith("22");
    TcpConversation data =
        passive
            ? mirror.connect(50_000)
            : new TcpConversation(Mirror.SERVER, 20, Mirror.CLIENT, 50_000, mirror).open();
    control.server().send("150 go on\r\n");
    // It starts like HTTP, and is a file all the same.
    (passive == verb.equals("RETR") ? data.server() : data.client()).send(GET + SONG);
    data.close();
    control.server().send(outcome + " done\r\n");

    assertThat(mirror.only().content()).isEqualTo(GET + SONG);
    assertThat(mirror.only().transfer.appProto()).isEqualTo("ftp-data");
    assertThat(mirror.only().transfer.destination().getAddress().getHostAddress())
        .isEqualTo(verb.equals("RETR") ? Mirror.CLIENT : Mirror.SERVER);
    assertThat(mirror.only().end.accepted()).isEqualTo(outcome == 226);
  }

  @Test
  void whicheverPacketTheMirrorLosesTheFileArrives() {
    List<byte[]> frames = download();
    for (int lost = 0; lost < frames.size(); lost++) {
      List<byte[]> seen = new ArrayList<>(frames);
      seen.remove(lost);

      assertThat(Mirror.of(seen).contents())
          .as("without packet %d", lost)
          .map(String::length)
          .contains(SONG.length());
    }
  }

  @Test
  void theServersDirectionAloneGivesTheFile() {
    List<byte[]> frames = download();
    frames.removeIf(frame -> frame[26] == 10);

    assertThat(Mirror.of(frames).contents()).containsExactly(SONG);
  }

  @Test
  void noHandshakeIsNeeded() {
    List<byte[]> frames = download();
    frames.removeIf(frame -> (frame[47] & 2) != 0);

    assertThat(Mirror.of(frames).contents()).containsExactly(SONG);
  }

  @ParameterizedTest
  @CsvSource({"song, 1", "other, 2"})
  void aDownloadThatBrokeOffIsJoinedWithTheRestOfTheSameFile(String second, int objects) {
    Mirror mirror = new Mirror();
    TcpConversation data = retrieve(mirror, 0, "song", 0);
    data.server().send(SONG.substring(0, 70_000));
    data.client().acknowledge();
    data.client().reset();
    mirror.pause(Duration.ofSeconds(5));
    data = retrieve(mirror, 1, second, 60_000);
    data.server().send(SONG.substring(60_000));
    data.close();

    assertThat(mirror.contents()).hasSize(objects);
    assertThat(mirror.contents().contains(SONG)).isEqualTo(objects == 1);
  }

  private static List<byte[]> download() {
    List<byte[]> frames = new ArrayList<>();
    TcpConversation data = retrieve(frames::add, 0, "song", 0);
    data.server().send(SONG);
    data.close();
    return frames;
  }

  /** Returns the data connection of a new session. */
  private static TcpConversation retrieve(
      Consumer<byte[]> frames, int session, String name, int offset) {
    TcpConversation control =
        new TcpConversation(Mirror.CLIENT, 40_000 + session, Mirror.SERVER, 21, frames).open();
    control.server().send("220 ready\r\n");
    exchange(control, "USER anonymous", "230 in");
    exchange(control, "EPSV", "229 Entering Extended Passive Mode (|||5000" + session + "|)");
    TcpConversation data =
        new TcpConversation(Mirror.CLIENT, 41_000, Mirror.SERVER, 50_000 + session, frames).open();
    exchange(control, "TYPE I", "200 ok");
    exchange(control, "REST " + offset, "350 ok");
    exchange(control, "RETR " + name, "150 go on");
    return data;
  }

  private static void exchange(TcpConversation control, String command, String reply) {
    control.client().send(command + "\r\n");
    control.server().send(reply + "\r\n");
  }
}
