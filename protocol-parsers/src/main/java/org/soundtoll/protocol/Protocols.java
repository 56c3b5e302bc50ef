package org.soundtoll.protocol;

import java.util.List;
import org.soundtoll.protocol.bittorrent.BitTorrent;
import org.soundtoll.protocol.encrypted.Encrypted;
import org.soundtoll.protocol.ftp.Ftp;
import org.soundtoll.protocol.hls.Playlists;
import org.soundtoll.protocol.http.Http;
import org.soundtoll.protocol.http2.Http2;
import org.soundtoll.protocol.imap.Imap;
import org.soundtoll.protocol.pop3.Pop3;
import org.soundtoll.protocol.smtp.Smtp;
import org.soundtoll.protocol.stream.Protocol;

/** Where protocols are registered. */
final class Protocols {
  private Protocols() {}

  /** A new set for one engine. Of two signatures that match, the earlier protocol's wins. */
  static List<Protocol> all() {
    Playlists playlists = new Playlists();
    Http2 http2 = new Http2(playlists);
    return List.of(
        new Encrypted(),
        new Http(playlists, http2::upgrade),
        http2,
        new Smtp(),
        new Pop3(),
        new Imap(),
        new Ftp(),
        new BitTorrent());
  }
}
