package org.soundtoll.protocol.flow;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.Carrier;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.content.Site;
import org.soundtoll.protocol.content.Verdict;
import org.soundtoll.protocol.core.Loop;
import org.soundtoll.protocol.flow.Flow.Stage;
import org.soundtoll.protocol.join.Joiner;
import org.soundtoll.protocol.stream.Conversation;
import org.soundtoll.protocol.stream.FlowParser;
import org.soundtoll.protocol.stream.FlowPipeline;
import org.soundtoll.protocol.stream.HeadlessParser;
import org.soundtoll.protocol.stream.Recogniser;
import org.soundtoll.protocol.stream.Side;
import org.soundtoll.protocol.stream.Signature;

/** Recognises the protocol of a connection's bytes, and feeds them to its pipeline. */
final class Session implements Conversation {
  private static final int CONNECTION_BYTES = 512;
  private static final int PIPELINE_BYTES = 2560;

  /** Room for a long greeting, or a proxy's handshake, before the first signature. */
  private static final int MAX_UNRECOGNISED_BYTES = 8192;

  /** What is known of a direction before the protocol is. */
  private static final class Opening {
    /** Bytes that may yet become a signature. */
    final ByteBuf prefix = Unpooled.wrappedBuffer(new byte[Signature.MAX_BYTES]).clear();

    long lostBytes;
    boolean spoke;
  }

  private final Shard shard;
  private final Connection connection;
  private final Receipts receipts;
  private @Nullable Opening forwardOpening;
  private @Nullable Opening backwardOpening;
  private @Nullable FlowPipeline pipeline;
  private @Nullable FlowParser successor;
  private @Nullable Stage leftFor;
  private @Nullable FlowIdentity identity;
  private boolean parserDone;
  private boolean everParsed;
  private boolean released;
  private int clientDirection;
  private long unrecognisedBytes;
  private long chargedBytes;

  Session(Shard shard, Connection connection, Receipts receipts) {
    this.shard = shard;
    this.connection = connection;
    this.receipts = receipts;
    charge(CONNECTION_BYTES);
  }

  /** The stage that the flow belongs in, if it is no longer to be parsed. */
  @Nullable Stage leftFor() {
    return leftFor;
  }

  void data(int direction, ByteBuf bytes, int from, int to) {
    for (int at = from; at < to && leftFor == null; ) {
      if (pipeline == null) {
        at = recognise(direction, bytes, at, to);
      } else {
        at = pipeline.data(side(direction), bytes, at, to);
        followParser(pipeline);
      }
    }
  }

  void gap(int direction, long length, boolean delivered) {
    if (pipeline != null) {
      pipeline.gap(side(direction), length, delivered);
      followParser(pipeline);
    } else if (leftFor == null) {
      Opening opening = opening(direction);
      opening.prefix.clear();
      opening.lostBytes += opening.spoke ? 0 : length;
    }
  }

  void finished(int direction) {
    if (pipeline != null) {
      pipeline.finished(side(direction));
      followParser(pipeline);
    }
  }

  void closeParser() {
    if (pipeline != null) {
      shard.closePipeline(pipeline);
      pipeline = null;
      charge(-PIPELINE_BYTES);
    }
  }

  void release() {
    if (!everParsed && unrecognisedBytes > 0 && leftFor != Stage.ENCRYPTED) {
      count(WireCounter.UNRECOGNISED_FLOWS);
    }
    charge(-chargedBytes);
    released = true;
  }

  FlowIdentity identity() {
    if (identity == null) {
      identity = FlowIdentity.of(connection.flow);
    }
    return identity;
  }

  @Override
  public Loop loop() {
    return shard.loop;
  }

  @Override
  public void charge(long bytes) {
    if (!released) {
      chargedBytes += bytes;
      shard.counters.add(WireCounter.PARSER_BYTES, bytes);
    }
  }

  @Override
  public Site site(Side sender, Carrier carrier, Verdict verdict) {
    return new FlowSite(shard, connection, this, receipts, direction(sender), carrier, verdict);
  }

  @Override
  public Joiner joiner() {
    return shard.joiner;
  }

  @Override
  public InetSocketAddress address(Side side) {
    return identity().sender(direction(side));
  }

  @Override
  public long hostPair() {
    return connection.flow.hostPair();
  }

  @Override
  public void hurryNeighbours() {
    shard.hurryNeighbours(connection);
  }

  @Override
  public String receiver(Side side) {
    return address(side).getAddress().getHostAddress() + "%" + connection.flow.scope;
  }

  @Override
  public boolean sees(Side side) {
    return connection.stream(direction(side)).seen;
  }

  @Override
  public void skip(Side sender, long bytes) {
    TcpStream stream = connection.stream(direction(sender));
    stream.skipTo = stream.next + bytes;
  }

  @Override
  public void whenQuiet(Runnable action) {
    receipts.awaitQuiet(action);
  }

  @Override
  public void handOver(FlowParser next) {
    successor = next;
  }

  @Override
  public void recogniseAgain() {
    parserDone = true;
  }

  @Override
  public void encrypted() {
    count(WireCounter.ENCRYPTED_FLOWS);
    leftFor = Stage.ENCRYPTED;
  }

  /** Does what the parser asked for during its last call. */
  private void followParser(FlowPipeline current) {
    if (current.failed()) {
      leftFor = Stage.UNRECOGNISED;
    }
    if (leftFor != null || parserDone) {
      parserDone = false;
      closeParser();
    } else if (successor != null) {
      current.close();
      current.open(successor);
      successor = null;
    }
  }

  /** Returns the index of the first byte that the new parser, if there is one, has yet to see. */
  private int recognise(int direction, ByteBuf bytes, int from, int to) {
    Recogniser recogniser = shard.recogniser;
    clientDirection = direction;
    boolean first = unrecognisedBytes == 0 && !everParsed;
    FlowParser parser = first ? recogniser.claim(this, false) : null;
    Opening opening = direction == 0 ? forwardOpening : backwardOpening;
    if (parser == null && opening == null) {
      // The usual case, with nothing to piece together.
      Recogniser.Match match = recogniser.find(bytes, from, to, Signature.Fit.YES);
      if (match != null) {
        return start(direction, newParser(direction, match), 0) ? from : to;
      }
    }
    opening = opening(direction);
    ByteBuf prefix = opening.prefix;
    int earlier = prefix.writerIndex();
    if (parser == null) {
      prefix.writeBytes(bytes, from, Math.min(to - from, prefix.writableBytes()));
      Recogniser.Match match = recogniser.find(prefix, 0, prefix.writerIndex(), Signature.Fit.YES);
      if (match != null) {
        parser = newParser(direction, match);
      } else if (recogniser.find(prefix, 0, prefix.writerIndex(), Signature.Fit.SO_FAR) != null) {
        return to;
      } else if (first) {
        parser = unmatched(opening);
      }
    }
    if (start(direction, parser, opening.lostBytes)) {
      data(direction, prefix, 0, earlier);
      return from;
    }
    prefix.clear();
    opening.spoke = true;
    unrecognisedBytes += earlier;
    if (earlier > 0) {
      return from; // The bytes before were a false start, but these may be a true one.
    }
    unrecognisedBytes += to - from;
    if (unrecognisedBytes > MAX_UNRECOGNISED_BYTES && leftFor == null) {
      leftFor = Stage.UNRECOGNISED;
    }
    return to;
  }

  private @Nullable FlowParser newParser(int direction, Recogniser.Match match) {
    clientDirection = match.signature().sender() == Side.CLIENT ? direction : 1 - direction;
    FlowParser parser = match.protocol().newParser(this);
    if (parser == null) {
      encrypted();
    }
    return parser;
  }

  /** With only a download's direction visible, its lost head takes the protocol's name along. */
  private @Nullable FlowParser unmatched(Opening opening) {
    hurryNeighbours();
    FlowParser parser = leftFor == null ? shard.recogniser.claim(this, true) : null;
    boolean beheaded = opening.lostBytes > 0 && connection.flow.started(clientDirection);
    return parser == null && beheaded ? new HeadlessParser(this) : parser;
  }

  private boolean start(int direction, @Nullable FlowParser parser, long lostBytes) {
    if (parser == null) {
      return false;
    }
    pipeline = shard.openPipeline(parser);
    everParsed = true;
    charge(PIPELINE_BYTES);
    Opening other = direction == 0 ? backwardOpening : forwardOpening;
    forwardOpening = null;
    backwardOpening = null;
    if (other != null && other.lostBytes > 0 && !other.spoke) {
      gap(1 - direction, other.lostBytes, true);
    }
    if (lostBytes > 0) {
      gap(direction, lostBytes, true);
    }
    return true;
  }

  private Opening opening(int direction) {
    if (forwardOpening == null || backwardOpening == null) {
      forwardOpening = new Opening();
      backwardOpening = new Opening();
    }
    return direction == 0 ? forwardOpening : backwardOpening;
  }

  private Side side(int direction) {
    return direction == clientDirection ? Side.CLIENT : Side.SERVER;
  }

  private int direction(Side side) {
    return side == Side.CLIENT ? clientDirection : 1 - clientDirection;
  }
}
