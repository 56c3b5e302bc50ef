package org.soundtoll.protocol;

import static org.soundtoll.protocol.Carrier.IMAP;
import static org.soundtoll.protocol.Carrier.POP3;
import static org.soundtoll.protocol.Carrier.SMTP;
import static org.soundtoll.protocol.WebDialogues.A;
import static org.soundtoll.protocol.WebDialogues.B;

import java.util.List;

/** SMTP, POP3 and IMAP, and the MIME in them. */
final class MailDialogues {
  static final String TEXT = "Listen:\r\n.\r\n..two dots";

  private MailDialogues() {}

  /** A text and an attachment. */
  static String message(String attachment) {
    return "To: header@example.org\r\nContent-Type: multipart/mixed;\r\n\tboundary=outer\r\n\r\n"
        + ("--outer\r\n\r\n" + TEXT + "\r\n--outer\r\nContent-Type: audio/mpeg\r\n")
        + ("Content-Transfer-Encoding: BASE64\r\n\r\n" + Bytes.base64(attachment))
        + "\r\n--outer--\r\n";
  }

  static String stuffed(String message) {
    return message.replace("\r\n.", "\r\n..") + ".\r\n";
  }

  static Dialogue greeted(String name) {
    return new Dialogue(SMTP, name)
        .server("220 mx.example ESMTP\r\n")
        .client("EHLO sender.example\r\n")
        .server("250-mx.example\r\n250-PIPELINING\r\n250 CHUNKING\r\n");
  }

  static Dialogue mailed(Dialogue session, String message) {
    return addressed(session)
        .client("DATA\r\n")
        .server("354 go on\r\n")
        .client(stuffed(message))
        .server("250 queued\r\n");
  }

  static Dialogue addressed(Dialogue session) {
    return session
        .client("MAIL FROM:<from@example.org>\r\n")
        .server("250 ok\r\n")
        .client("RCPT TO:<to@example.org>\r\n")
        .server("250 ok\r\n");
  }

  static List<Dialogue> smtp() {
    String forwarded =
        "Content-Type: multipart/mixed; boundary=\"f w\"\r\n\r\n--f w\r\n"
            + ("Content-Type: message/rfc822\r\n\r\n" + message(A) + "\r\n--f w--\r\n");
    String quoted =
        "Content-Transfer-Encoding: quoted-printable\r\n\r\nna=EFve=\r\n =3d =zz=\r\n=00\r\n";
    String binary = "Content-Type: audio/mpeg\r\nContent-Transfer-Encoding: binary\r\n\r\n" + A;
    return List.of(
        mailed(mailed(greeted("two messages"), message(A)), message(B)).holds(TEXT, A, TEXT, B),
        mailed(greeted("a forwarded message"), forwarded).holds(TEXT, A),
        mailed(greeted("quoted-printable"), quoted).holds("na\357ve = =zz\000\r\n"),
        addressed(greeted("BDAT"))
            .client("BDAT 100\r\n" + binary.substring(0, 100))
            .client("BDAT " + (binary.length() - 100) + "\r\n" + binary.substring(100))
            .client("bdat 0 last\r\n")
            .server("250 ok\r\n250 ok\r\n250 queued\r\n")
            .holds(A));
  }

  static List<Dialogue> mailboxes() {
    String message = message(A);
    String part = Bytes.base64(B);
    return List.of(
        new Dialogue(POP3, "a listing and two messages")
            .server("+OK ready\r\n")
            .client("USER u\r\nPASS p\r\nLIST\r\n")
            .server("+OK\r\n+OK\r\n+OK 2 messages\r\n1 120\r\n2 200\r\n.\r\n")
            .client("RETR 1\r\nRETR 2\r\n")
            .server("+OK\r\n" + stuffed(message) + "+OK 9 octets\r\n" + stuffed(message(B)))
            .holds(TEXT, A, TEXT, B),
        imap("a whole message")
            .client("a UID FETCH 7 (BODY.PEEK[])\r\n")
            .server("* 1 FETCH (UID 7 BODY[] " + literal(message) + ")\r\na OK done\r\n")
            .holds(TEXT, A),
        imap("a header, then a part by itself")
            .client("a FETCH 1 (BODY[HEADER] BODY[2])\r\n")
            .server("* 1 FETCH (BODY[HEADER] " + literal("To: x\r\n\r\n"))
            .server(" BODY[2] " + literal(part) + ")\r\na OK done\r\n")
            .holds(B),
        imap("a part in slices")
            .client("a FETCH 1 BODY[2]<0.100>\r\n")
            .server("* 1 FETCH (BODY[2]<0> " + literal(part.substring(0, 100)) + ")\r\na OK\r\n")
            .client("b FETCH 1 BODY[2]<100.100>\r\n")
            .server("* 1 FETCH (BODY[2]<100> " + literal(part.substring(100)) + ")\r\nb OK\r\n")
            .holds(B),
        imap("APPEND")
            .client("a APPEND Sent (\\Seen) {" + message.length() + "}\r\n")
            .server("+ go on\r\n")
            .client(message + "\r\n")
            .server("a OK done\r\n")
            .holds(TEXT, A));
  }

  static Dialogue imap(String name) {
    return new Dialogue(IMAP, name).server("* OK ready\r\n");
  }

  static String literal(String content) {
    return "{" + content.length() + "}\r\n" + content;
  }
}
