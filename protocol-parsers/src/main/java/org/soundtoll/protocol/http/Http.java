package org.soundtoll.protocol.http;

import java.util.List;
import java.util.function.BiFunction;
import org.soundtoll.protocol.hls.Playlists;
import org.soundtoll.protocol.stream.Conversation;
import org.soundtoll.protocol.stream.FlowParser;
import org.soundtoll.protocol.stream.Protocol;
import org.soundtoll.protocol.stream.Signature;

/** Known by a request's method or a response's version. Shoutcast's ICY is a dialect. */
public final class Http implements Protocol {
  static final List<Signature> SIGNATURES =
      Signature.of(
          List.of(
              "GET /",
              "GET HTTP",
              "HEAD /",
              "HEAD HTTP",
              "POST /",
              "POST HTTP",
              "PUT /",
              "PUT HTTP",
              "PATCH /",
              "DELETE /",
              "OPTIONS /",
              "OPTIONS *",
              "CONNECT ",
              "PROPFIND /",
              "MKCOL /"),
          List.of("HTTP/1.# #", "ICY 200"));

  private final Playlists playlists;
  private final BiFunction<Conversation, Request, FlowParser> upgradeToHttp2;

  public Http(Playlists playlists, BiFunction<Conversation, Request, FlowParser> upgradeToHttp2) {
    this.playlists = playlists;
    this.upgradeToHttp2 = upgradeToHttp2;
  }

  @Override
  public List<Signature> signatures() {
    return SIGNATURES;
  }

  @Override
  public FlowParser newParser(Conversation flow) {
    return new HttpParser(flow, playlists, upgradeToHttp2);
  }
}
