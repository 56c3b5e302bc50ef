package org.soundtoll.protocol;

import static org.soundtoll.protocol.Bytes.number;
import static org.soundtoll.protocol.WebDialogues.A;

import java.util.List;
import java.util.stream.Stream;

/** A short conversation for each thing that a parser understands. */
final class Dialogues {
  static final String PEER = "\023BitTorrent protocol" + "\000".repeat(8) + "h".repeat(40);

  private Dialogues() {}

  static List<Dialogue> all() {
    return Stream.of(
            WebDialogues.framing(),
            WebDialogues.codings(),
            WebDialogues.joins(),
            WebDialogues.http2(),
            MailDialogues.smtp(),
            MailDialogues.mailboxes(),
            List.of(torrent()))
        .flatMap(List::stream)
        .toList();
  }

  static String block(int piece, int begin, String bytes) {
    return number(9 + bytes.length(), 4) + "\007" + number(piece, 4) + number(begin, 4) + bytes;
  }

  private static Dialogue torrent() {
    return new Dialogue(Carrier.BITTORRENT, "pieces out of order, among other messages")
        .client(PEER)
        .server(PEER + number(2, 4) + "\005\300" + number(0, 4) + number(1, 4) + "\001")
        .server(block(1, 32, A.substring(96)) + block(0, 32, A.substring(32, 64)))
        .server(block(1, 0, A.substring(64, 96)) + block(0, 0, A.substring(0, 32)))
        .holds(A);
  }
}
