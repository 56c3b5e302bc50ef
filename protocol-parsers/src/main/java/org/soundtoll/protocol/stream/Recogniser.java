package org.soundtoll.protocol.stream;

import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Names the protocol of a flow from the bytes at the start of a message, on any port. */
public final class Recogniser {
  /** A signature and whose it is. */
  public record Match(Protocol protocol, Signature signature) {}

  private final List<Protocol> protocols;
  private final Match[][] byFirstByte = new Match[256][];

  public Recogniser(List<Protocol> protocols) {
    this.protocols = protocols;
    List<Match> all = new ArrayList<>();
    for (Protocol protocol : protocols) {
      protocol.signatures().forEach(signature -> all.add(new Match(protocol, signature)));
    }
    for (int first = 0; first < byFirstByte.length; first++) {
      List<Match> candidates = new ArrayList<>();
      for (Match match : all) {
        if (match.signature.accepts(0, first)) {
          candidates.add(match);
        }
      }
      byFirstByte[first] = candidates.toArray(new Match[0]);
    }
  }

  /** The first signature that fits in the given way, or null. */
  public @Nullable Match find(ByteBuf bytes, int from, int to, Signature.Fit fit) {
    if (from < to) {
      for (Match match : byFirstByte[bytes.getUnsignedByte(from)]) {
        if (match.signature.fit(bytes, from, to) == fit) {
          return match;
        }
      }
    }
    return null;
  }

  /** See {@link Protocol#claim}. */
  public @Nullable FlowParser claim(Conversation flow, boolean unmatched) {
    for (Protocol protocol : protocols) {
      FlowParser parser = protocol.claim(flow, unmatched);
      if (parser != null) {
        return parser;
      }
    }
    return null;
  }
}
