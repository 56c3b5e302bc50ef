package org.soundtoll.protocol.http2;

import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http2.Http2Headers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import org.soundtoll.protocol.Carrier;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.content.Feed;
import org.soundtoll.protocol.core.Fields;
import org.soundtoll.protocol.core.Text;
import org.soundtoll.protocol.hls.Playlists;
import org.soundtoll.protocol.http.Bodies;
import org.soundtoll.protocol.http.Request;
import org.soundtoll.protocol.stream.Conversation;
import org.soundtoll.protocol.stream.FlowParser;
import org.soundtoll.protocol.stream.Side;

/** The streams of a connection. One whose headers were lost or unreadable still yields its body. */
final class Http2Parser extends FlowParser {
  private static final int STREAM_BYTES = 2560;
  private static final int NEAR_STREAMS = 256;

  /** One direction of a stream. */
  private static final class Half {
    final Feed body = new Feed();
    boolean opened;
    boolean ended;
  }

  private static final class Stream {
    final Half request = new Half();
    final Half response = new Half();
    Request head = Request.UNSEEN;

    Half from(Side sender) {
      return sender == Side.CLIENT ? request : response;
    }
  }

  private final LinkedHashMap<Integer, Stream> streams = new LinkedHashMap<>();
  private final Feed nowhere = new Feed();
  private final Conversation flow;
  private final Bodies bodies;
  private final FrameReader client;
  private final FrameReader server;
  private int highestStream;

  Http2Parser(Conversation flow, Playlists playlists) {
    this.flow = flow;
    this.bodies = new Bodies(flow, Carrier.HTTP2, playlists);
    this.client = new FrameReader(flow, Side.CLIENT, this);
    this.server = new FrameReader(flow, Side.SERVER, this);
  }

  @Override
  protected int data(Side sender, ByteBuf bytes, int from, int to) {
    return (sender == Side.CLIENT ? client : server).data(bytes, from, to);
  }

  @Override
  protected void gap(Side sender, long length, boolean delivered) {
    (sender == Side.CLIENT ? client : server).gap(length, delivered);
  }

  @Override
  protected void close() {
    new ArrayList<>(streams.keySet()).forEach(id -> remove(id, true));
  }

  /** Notes a request that has no frames of its own. */
  void requested(int id, Request request) {
    Stream stream = stream(id);
    setHead(stream, request);
    stream.request.opened = true;
    stream.request.ended = true;
  }

  void promised(int id, Http2Headers headers) {
    requested(id, request(headers));
  }

  void headers(Side sender, int id, Http2Headers headers) {
    Stream stream = stream(id);
    Half half = stream.from(sender);
    long status = Text.number(Objects.toString(headers.status(), "200"), 0);
    if (half.opened || status < 200) {
      return; // Trailers, or an interim response.
    }
    half.opened = true;
    Fields fields = new Fields(flow, Bodies.FIELDS);
    headers.forEach(field -> fields.add(field.getKey().toString(), field.getValue().toString()));
    if (sender == Side.CLIENT) {
      setHead(stream, request(headers));
      half.body.start(bodies.upload(stream.head, fields));
    } else {
      stream.head.verdict().decide(status < 400);
      half.body.start(bodies.download(stream.head, (int) status, fields));
    }
    fields.clear();
  }

  Feed body(Side sender, int id) {
    if (!streams.containsKey(id) && id <= highestStream && flow.sees(sender.other())) {
      return nowhere; // It was reset, and these bytes were on their way.
    }
    Stream stream = stream(id);
    Half half = stream.from(sender);
    if (!half.opened) {
      half.opened = true;
      half.body.start(bodies.headless(sender, stream.head));
      half.body.gap(1, true);
    }
    return half.body;
  }

  /**
   * The body of the only stream that the side may be sending on, or else one that takes nothing.
   */
  Feed soleBody(Side sender) {
    List<Integer> open = sending(sender);
    return open.size() == 1 ? body(sender, open.getFirst()) : nowhere;
  }

  /** Bytes were lost across frames. Any open stream may lack some, and the busiest lacks most. */
  void lost(Side sender, int likelyStream, long length, boolean delivered) {
    List<Integer> open = sending(sender);
    for (int id : open) {
      if (open.size() == 1 || stream(id).from(sender).opened) {
        body(sender, id).gap(open.size() == 1 || id == likelyStream ? length : 1, delivered);
      }
    }
  }

  boolean isNear(int id) {
    return id > 0
        && (streams.containsKey(id) || id > highestStream && id - highestStream < NEAR_STREAMS);
  }

  void ended(Side sender, int id) {
    Stream stream = streams.get(id);
    if (stream != null) {
      stream.from(sender).ended = true;
      stream.from(sender).body.end(true);
      if (stream.from(sender.other()).ended || !flow.sees(sender.other())) {
        remove(id, true);
      }
    }
  }

  void reset(Side sender, int id) {
    remove(id, sender == Side.CLIENT);
  }

  private List<Integer> sending(Side sender) {
    List<Integer> open = new ArrayList<>();
    streams.forEach(
        (id, stream) -> {
          if (!stream.from(sender).ended) {
            open.add(id);
          }
        });
    return open;
  }

  private Stream stream(int id) {
    Stream stream = streams.get(id);
    if (stream == null) {
      if (streams.size() >= flow.options().maxPendingRequests()) {
        flow.count(WireCounter.MAX_PENDING_REQUESTS);
        remove(streams.firstEntry().getKey(), false);
      }
      stream = new Stream();
      streams.put(id, stream);
      highestStream = Math.max(highestStream, id);
      flow.charge(STREAM_BYTES + stream.head.bytes());
    }
    return stream;
  }

  private void setHead(Stream stream, Request head) {
    flow.charge(head.bytes() - stream.head.bytes());
    stream.head.verdict().decide(false);
    stream.head = head;
  }

  private void remove(int id, boolean acceptedUnlessAnswered) {
    Stream stream = streams.remove(id);
    if (stream != null) {
      stream.request.body.end(false);
      stream.response.body.end(false);
      stream.head.verdict().decide(acceptedUnlessAnswered);
      flow.charge(-STREAM_BYTES - stream.head.bytes());
    }
  }

  private static Request request(Http2Headers headers) {
    return Request.of(
        Objects.toString(headers.method(), ""),
        Objects.toString(headers.authority(), ""),
        Objects.toString(headers.path(), ""),
        "");
  }
}
