package org.soundtoll.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.soundtoll.protocol.MailDialogues.addressed;
import static org.soundtoll.protocol.MailDialogues.greeted;
import static org.soundtoll.protocol.MailDialogues.mailed;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Who a message's receivers are. */
class MailTest {
  private static final String MESSAGE = "To: header@example.org\r\n\r\nHello\r\n";

  private static Dialogue pipelined() {
    return greeted("")
        .client("MAIL FROM:<>\r\nRCPT TO:<a@example.org>\r\nRCPT TO:<b@example.org>\r\n")
        .client("rcpt to: <c@example.org> NOTIFY=NEVER\r\nDATA\r\n")
        .server("250 ok\r\n250 ok\r\n550-no such\r\n550 user\r\n251 forwarded\r\n354 go on\r\n")
        .client(MESSAGE + ".\r\nQUIT\r\n");
  }

  @Test
  void receiversAreTheEnvelopeRecipientsThatTheServerAccepted() {
    Received mail = Mirror.of(pipelined().server("250 queued\r\n221 bye\r\n").frames(7)).only();

    assertThat(mail.end.accepted()).isTrue();
    assertThat(mail.end.recipients()).containsExactly("a@example.org", "c@example.org");
  }

  @Test
  void noLostPacketMakesARefusedRecipientAReceiver() {
    Dialogue dialogue = pipelined().server("250 queued\r\n221 bye\r\n");
    for (int size = 5; size < 80; size += 2) {
      List<byte[]> frames = dialogue.frames(size);
      for (int lost = 0; lost < frames.size(); lost++) {
        List<byte[]> seen = new ArrayList<>(frames);
        seen.remove(lost);
        for (Received mail : Mirror.of(seen).objects()) {
          assertThat(mail.end.recipients())
              .as("segments of %d without packet %d", size, lost)
              .isSubsetOf("a@example.org", "c@example.org");
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4})
  void lostCommandsDoNotGiveAMessageToTheRecipientOfAnAbandonedOne(int lostCommands) {
    List<String> commands =
        List.of("RSET\r\n", "MAIL FROM:<>\r\n", "RCPT TO:<b@example.org>\r\n", "DATA\r\n");
    List<byte[]> frames =
        MailDialogues.addressed(MailDialogues.greeted(""))
            .client(String.join("", commands.subList(0, lostCommands)))
            .client(String.join("", commands.subList(lostCommands, 4)))
            .server("250 ok\r\n250 ok\r\n250 ok\r\n354 go on\r\n")
            .client(MESSAGE + ".\r\n")
            .server("250 queued\r\n")
            .frames(1400);
    frames.removeIf(frame -> Bytes.text(frame).contains("RSET\r\n"));

    assertThat(Mirror.of(frames).only().end.recipients()).isSubsetOf("b@example.org");
  }

  @Test
  void noLostPacketMakesARefusedMessageAccepted() {
    Dialogue dialogue =
        pipelined().server("554 spam\r\n").client("RSET\r\n").server("250 ok\r\n221 bye\r\n");
    for (int size = 5; size < 80; size += 3) {
      List<byte[]> frames = dialogue.frames(size);
      for (int lost = 0; lost < frames.size(); lost++) {
        List<byte[]> seen = new ArrayList<>(frames);
        seen.remove(lost);

        assertThat(Mirror.of(seen).objects())
            .as("segments of %d without packet %d", size, lost)
            .allMatch(mail -> mail.end.recipients().isEmpty());
      }
    }
  }

  @Test
  void theAnswerToALostChunkDoesNotAcceptTheMessage() {
    Dialogue dialogue =
        addressed(greeted(""))
            .client("BDAT 2\r\n\r\n")
            .client("BDAT 300\r\n" + "x".repeat(300))
            .client("BDAT 0 LAST\r\n")
            .server("250 ok\r\n250 ok\r\n554 spam\r\n");
    List<byte[]> frames = dialogue.frames(100);
    frames.removeIf(frame -> Bytes.text(frame).contains("BDAT 300"));

    assertThat(Mirror.of(frames).objects()).noneMatch(mail -> mail.end.accepted());
  }

  @ParameterizedTest
  @CsvSource({"554 spam", "451 try later", "''"})
  void aMessageThatWasRefusedOrNotAnsweredHasNoReceivers(String answer) {
    Received mail = Mirror.of(pipelined().server(answer + "\r\n").frames(100)).only();

    assertThat(mail.end.accepted()).isFalse();
    assertThat(mail.end.recipients()).isEmpty();
  }

  @Test
  void recipientsDoNotOutliveAResetOrTheirMessage() {
    Dialogue dialogue =
        pipelined()
            .server("250 queued\r\n250 ok\r\n")
            .client("MAIL FROM:<>\r\nRCPT TO:<reset@example.org>\r\nRSET\r\n")
            .server("250 ok\r\n250 ok\r\n250 ok\r\n");

    assertThat(
            Mirror.of(mailed(dialogue, MESSAGE).frames(100)).objects().getLast().end.recipients())
        .containsExactly("to@example.org");
  }

  @Test
  void anAuthenticationExchangeDoesNotUpsetThePairing() {
    Dialogue dialogue =
        greeted("")
            .client("AUTH LOGIN\r\n")
            .server("334 VXNlcg==\r\n")
            .client("dXNlcg==\r\n")
            .server("334 UGFzcw==\r\n")
            .client("cGFzcw==\r\n")
            .server("235 ok\r\n");

    assertThat(Mirror.of(mailed(dialogue, MESSAGE).frames(100)).only().end.recipients())
        .containsExactly("to@example.org");
  }

  @Test
  void lmtpAnswersForEachRecipient() {
    Dialogue dialogue =
        addressed(new Dialogue(Carrier.SMTP, "").client("LHLO x\r\n").server("250 ok\r\n"))
            .client("RCPT TO:<full@example.org>\r\nDATA\r\n")
            .server("250 ok\r\n354 go on\r\n")
            .client(MESSAGE + ".\r\n")
            .server("250 saved\r\n452 over quota\r\n");

    assertThat(Mirror.of(dialogue.frames(100)).only().end.recipients())
        .containsExactly("to@example.org");
  }

  @ParameterizedTest
  @CsvSource({"220 go on, 0, 1", "454 not now, 1, 0"})
  void afterStarttlsTheFlowIsLeftAlone(String answer, int objects, int encrypted) {
    Dialogue dialogue = greeted("").client("STARTTLS\r\n").server(answer + "\r\n");
    Mirror mirror = Mirror.of(mailed(dialogue, MESSAGE).frames(100));

    assertThat(mirror.objects()).hasSize(objects);
    assertThat(mirror.count(WireCounter.ENCRYPTED_FLOWS)).isEqualTo(encrypted);
  }

  @Test
  void aPop3PreviewIsNotAWholeMessage() {
    Dialogue dialogue =
        new Dialogue(Carrier.POP3, "")
            .server("+OK\r\n")
            .client("TOP 1 1\r\n")
            .server("+OK\r\n" + MESSAGE + ".\r\n");

    assertThat(Mirror.of(dialogue.frames(100)).only().end.whole()).isFalse();
  }
}
