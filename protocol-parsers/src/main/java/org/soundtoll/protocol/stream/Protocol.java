package org.soundtoll.protocol.stream;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One application protocol. An instance serves all event loops of one engine. */
public interface Protocol {
  /** How a client's or server's message of this protocol starts. */
  List<Signature> signatures();

  /** A parser for a flow that matched, or null if it {@link #isEncrypted}. */
  @Nullable FlowParser newParser(Conversation flow);

  default boolean isEncrypted() {
    return false;
  }

  /**
   * A parser for a flow that is known from another flow rather than by its bytes, or null. The side
   * that speaks first counts as the client.
   *
   * @param unmatched false before the signatures are tried, true after none matched
   */
  default @Nullable FlowParser claim(Conversation flow, boolean unmatched) {
    return null;
  }
}
