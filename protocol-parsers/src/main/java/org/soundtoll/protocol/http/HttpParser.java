package org.soundtoll.protocol.http;

import io.netty.buffer.ByteBuf;
import java.util.ArrayDeque;
import java.util.function.BiFunction;
import org.soundtoll.protocol.Carrier;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.core.Text;
import org.soundtoll.protocol.hls.Playlists;
import org.soundtoll.protocol.stream.Conversation;
import org.soundtoll.protocol.stream.FlowParser;
import org.soundtoll.protocol.stream.Side;
import org.soundtoll.protocol.stream.Signature;

/** Reads requests and responses, and pairs them in order. */
final class HttpParser extends FlowParser {
  private final ArrayDeque<Request> unanswered = new ArrayDeque<>(2);
  private final Conversation flow;
  private final Bodies bodies;
  private final BiFunction<Conversation, Request, FlowParser> upgradeToHttp2;
  private final MessageReader requests;
  private final MessageReader responses;

  HttpParser(
      Conversation flow,
      Playlists playlists,
      BiFunction<Conversation, Request, FlowParser> upgradeToHttp2) {
    this.flow = flow;
    this.bodies = new Bodies(flow, Carrier.HTTP, playlists);
    this.upgradeToHttp2 = upgradeToHttp2;
    this.requests = new Requests();
    this.responses = new Responses();
  }

  @Override
  protected int data(Side sender, ByteBuf bytes, int from, int to) {
    return reader(sender).data(bytes, from, to);
  }

  @Override
  protected void gap(Side sender, long length, boolean delivered) {
    reader(sender).gap(length, delivered);
  }

  @Override
  protected void finished(Side sender) {
    reader(sender).finished();
  }

  @Override
  protected void close() {
    requests.close();
    responses.close();
    while (!unanswered.isEmpty()) {
      answer(true);
    }
  }

  private MessageReader reader(Side sender) {
    return sender == Side.CLIENT ? requests : responses;
  }

  private void expectAnswer(Request request) {
    if (!flow.sees(Side.SERVER)) {
      request.verdict().decide(true);
      return;
    }
    if (unanswered.size() >= flow.options().maxPendingRequests()) {
      flow.count(WireCounter.MAX_PENDING_REQUESTS);
      answer(false);
    }
    unanswered.add(request);
    flow.charge(request.bytes());
  }

  /** An upload counts as accepted unless the server is seen to refuse it. */
  private Request answer(boolean accepted) {
    Request request = unanswered.poll();
    if (request == null) {
      return Request.UNSEEN;
    }
    flow.charge(-request.bytes());
    request.verdict().decide(accepted);
    return request;
  }

  private final class Requests extends MessageReader {
    private String method = "";
    private String target = "";
    private int lineBytes;

    Requests() {
      super(HttpParser.this.flow, Side.CLIENT);
    }

    @Override
    boolean startLine(String line) {
      int first = line.indexOf(' ');
      int last = line.lastIndexOf(' ');
      if (first <= 0 || last <= first || !line.startsWith("HTTP/", last + 1)) {
        return false;
      }
      method = line.substring(0, first);
      target = line.substring(first + 1, last);
      flow.charge(line.length() - lineBytes);
      lineBytes = line.length();
      return true;
    }

    @Override
    void headersRead() {
      Request request =
          Request.of(method, fields.get(Bodies.HOST), target, fields.get(Bodies.ASKED_RANGE));
      flow.charge(-lineBytes);
      lineBytes = 0;
      target = "";
      expectAnswer(request);
      if (isFramed()) {
        startBody(bodies.upload(request, fields), false);
      } else if (!flow.sees(Side.SERVER) && (method.equals("CONNECT") || method.equals("PRI"))) {
        flow.recogniseAgain();
      }
    }

    @Override
    int findStart(ByteBuf bytes, int from, int to) {
      for (Signature signature : Http.SIGNATURES) {
        if (signature.sender() == Side.CLIENT
            && signature.fit(bytes, from, to) == Signature.Fit.YES) {
          return from;
        }
      }
      return -1;
    }

    @Override
    Body headless() {
      Request request = Request.of("", "", "", "");
      expectAnswer(request);
      return bodies.headless(Side.CLIENT, request);
    }
  }

  private final class Responses extends MessageReader {
    private int status;

    Responses() {
      super(HttpParser.this.flow, Side.SERVER);
    }

    @Override
    boolean startLine(String line) {
      long code = Text.number(line.substring(line.indexOf(' ') + 1).stripLeading(), 0);
      status = (int) code;
      if (line.startsWith("ICY ")) {
        fields.add(Bodies.ICY_PUBLIC, "0");
      }
      return (Text.startsWith(line, "HTTP/") || line.startsWith("ICY "))
          && code >= 100
          && code < 1000;
    }

    @Override
    void headersRead() {
      if (status < 200 && status != 101) {
        return;
      }
      Request request = answer(status < 400);
      String method = request.method();
      if (status == 101 && Text.startsWith(fields.get(Bodies.UPGRADE), "h2")) {
        flow.handOver(upgradeToHttp2.apply(flow, request));
      } else if (status == 101 || status < 300 && method.equals("CONNECT")) {
        flow.recogniseAgain();
      } else if (status != 204 && status != 304 && !method.equals("HEAD")) {
        startBody(bodies.download(request, status, fields), method.isEmpty());
      }
    }

    @Override
    int findStart(ByteBuf bytes, int from, int to) {
      int at = Text.indexOf(bytes, from, to, "HTTP/1.");
      while (at >= 0 && (to - at < 10 || bytes.getByte(at + 8) != ' ')) {
        at = Text.indexOf(bytes, at + 1, to, "HTTP/1.");
      }
      return at;
    }

    @Override
    Body headless() {
      return bodies.headless(Side.SERVER, answer(true));
    }

    /** Few clients pipeline, so this response most likely answers the latest request. */
    @Override
    void foundAgain() {
      while (unanswered.size() > 1) {
        answer(true);
      }
    }
  }
}
