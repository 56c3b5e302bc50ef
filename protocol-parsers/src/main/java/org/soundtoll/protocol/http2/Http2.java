package org.soundtoll.protocol.http2;

import java.util.List;
import org.soundtoll.protocol.hls.Playlists;
import org.soundtoll.protocol.http.Request;
import org.soundtoll.protocol.stream.Conversation;
import org.soundtoll.protocol.stream.FlowParser;
import org.soundtoll.protocol.stream.Protocol;
import org.soundtoll.protocol.stream.Signature;

/** Known by the client's preface, or by the SETTINGS frame with which a server opens. */
public final class Http2 implements Protocol {
  private final Playlists playlists;

  public Http2(Playlists playlists) {
    this.playlists = playlists;
  }

  @Override
  public List<Signature> signatures() {
    return Signature.of(
        List.of("PRI * HTTP/2.0"), List.of("\000\000?\004\000\000\000\000\000\000"));
  }

  @Override
  public FlowParser newParser(Conversation flow) {
    return new Http2Parser(flow, playlists);
  }

  /** A parser for what follows status 101, where stream 1 answers the request that upgraded. */
  public FlowParser upgrade(Conversation flow, Request request) {
    Http2Parser parser = new Http2Parser(flow, playlists);
    parser.requested(1, request);
    return parser;
  }
}
