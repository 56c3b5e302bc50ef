package org.soundtoll.protocol.stream;

import io.netty.buffer.ByteBuf;
import java.util.Arrays;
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
    Arrays.fill(byFirstByte, new Match[0]);
    for (Protocol protocol : protocols) {
      protocol.signatures().forEach(signature -> add(new Match(protocol, signature)));
    }
  }

  /** No pattern starts with a wildcard. */
  private void add(Match match) {
    char first = match.signature.pattern().charAt(0);
    int lower = Character.toLowerCase(first);
    for (int value : first == lower ? new int[] {first} : new int[] {first, lower}) {
      Match[] before = byFirstByte[value];
      byFirstByte[value] = Arrays.copyOf(before, before.length + 1);
      byFirstByte[value][before.length] = match;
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
